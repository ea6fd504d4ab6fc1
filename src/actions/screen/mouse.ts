import { topDialog } from '../../store/dialogs.ts';
import { listState, updateList } from '../../store/lists.ts';
import { focusPane, moveSelection, selectRow } from '../../store/navigation.ts';
import { contains, paneRects } from '../../store/selectors/geometry.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { radarLayout } from '../../store/selectors/radar-rows.ts';
import { type AppState, PANES, type PaneId } from '../../store/state.ts';
import type { MouseEvent } from '../../terminal/input-events.ts';
import type { Action, ActionContext } from '../machinery/action.ts';

const TEXT_LINES_PER_NOTCH = 3;

export const mouseActions: Action[] = [
  {
    id: 'mouse-select',
    title: 'Focus a pane and select a row',
    scope: 'always',
    keys: ['click'],
    run: click,
  },
  {
    id: 'mouse-scroll',
    title: 'Move through the list under the pointer',
    scope: 'always',
    keys: ['wheel'],
    run: scroll,
  },
];

function click({ state, event }: ActionContext): void {
  if (event?.type !== 'mouse') return;
  const dialog = topDialog(state);
  const pane = dialog ? undefined : paneUnder(state, event);
  if (pane && pane !== state.focus) {
    if (listState(state, state.focus).editing) updateList(state.focus, { editing: undefined });
    focusPane(pane);
  }
  const id = dialog?.id ?? pane;
  if (!id) return;
  const { rows, area, offset, hasCursor } = listView(state, id);
  const index = offset + event.row - area.top;
  if (hasCursor && contains(area, event.column, event.row) && index < rows.length) selectRow(id, index);
}

function scroll({ state, event }: ActionContext): void {
  if (event?.type !== 'mouse') return;
  const { preview } = paneRects(state);
  const isOnHunks =
    topDialog(state)?.kind === 'radar' && contains(radarLayout(state.size).detail, event.column, event.row);
  const id =
    (isOnHunks ? 'hunks' : topDialog(state)?.id) ??
    (preview && contains(preview, event.column, event.row) ? 'preview' : paneUnder(state, event));
  if (!id) return;
  const distance = listView(state, id).hasCursor ? 1 : TEXT_LINES_PER_NOTCH;
  moveSelection(id, event.button === 'wheel-up' ? -distance : distance);
}

function paneUnder(state: AppState, { column, row }: MouseEvent): PaneId | undefined {
  const rects = paneRects(state);
  return PANES.find((pane) => rects[pane] && contains(rects[pane], column, row));
}
