import type { Dialog, MenuSpec } from '../../store/dialog-specs.ts';
import { closeDialog, topDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { listState, updateList } from '../../store/lists.ts';
import { focusPane, moveSelection, selectRow } from '../../store/navigation.ts';
import { boardLayout } from '../../store/selectors/board.ts';
import { menuLayout } from '../../store/selectors/dialog-layout.ts';
import { dialogRect } from '../../store/selectors/dialog-rect.ts';
import { diffRects, fileAt, fileListOffset, fileListRows } from '../../store/selectors/diff-view.ts';
import { footerLayout } from '../../store/selectors/footer.ts';
import { bodyRect, contains, inside } from '../../store/selectors/geometry.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { PaneDivider } from '../../store/selectors/pane-layout.ts';
import { dividerAt, paneRects } from '../../store/selectors/pane-layout.ts';
import { radarLayout } from '../../store/selectors/radar-rows.ts';
import { type AppState, PANES, type PaneId } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { setShare } from '../../store/view.ts';
import type { MouseEvent } from '../../terminal/input-events.ts';
import { goToFile, shownDiff } from '../changes/open-diff.ts';
import type { Action, ActionContext } from '../machinery/action.ts';

const TEXT_LINES_PER_NOTCH = 3;

const DOUBLE_CLICK_MS = 400;

let lastClick: { target: string; at: number } | undefined;
let held: PaneDivider | undefined;

export const mouseActions: Action[] = [
  {
    id: 'mouse-select',
    title: 'Select a row, choose from a menu, press a hint, or close a dialog; twice to open the row',
    scope: 'always',
    keys: ['click'],
    run: click,
  },
  {
    id: 'mouse-resize',
    title: 'Move the line between two panes',
    scope: 'always',
    keys: ['drag'],
    run: drag,
  },
  {
    id: 'mouse-scroll',
    title: 'Move through the list under the pointer',
    scope: 'always',
    keys: ['wheel'],
    run: scroll,
  },
];

function click(context: ActionContext): unknown {
  const { state, event, press } = context;
  if (event?.type !== 'mouse') return undefined;
  const { column, row } = event;
  const dialog = topDialog(state);
  held = dialog ? undefined : dividerAt(state, column, row);
  if (row === state.size.rows - 1) {
    const hint = footerLayout(state).hints.find(({ left, width }) => column >= left && column < left + width);
    return hint && press(hint.key);
  }
  if (!dialog) return held || clickInPane(context, event);
  if (!contains(dialogRect(state, dialog), column, row)) return row > 0 && press('esc');
  if (dialog.kind === 'menu') return clickInMenu(state, dialog, row);
  if (dialog.kind === 'board') {
    const [clicked = dialog.column] =
      [...boardLayout(state.size, dialog).rects].find(([, rect]) => contains(rect, column, row)) ?? [];
    updateDialog(dialog, { column: clicked });
    return clickOnRow({ ...context, state: getState() }, dialog.id, event);
  }
  const files = dialog.kind === 'diff' ? diffRects(state.size, dialog).files : undefined;
  if (dialog.kind !== 'diff' || !files || !contains(inside(files), column, row))
    return clickOnRow(context, dialog.id, event);
  const { rows = [], cursor = 0 } = shownDiff(state) ?? {};
  const file = fileListRows(dialog.review)[
    fileListOffset(dialog.review, fileAt(rows, cursor), files.height - 2) + row - files.top - 1
  ];
  return typeof file === 'object' && goToFile(file);
}

function clickInPane(context: ActionContext, event: MouseEvent): void {
  const { state } = context;
  const pane = paneUnder(state, event);
  if (!pane) return;
  if (pane !== state.focus) {
    if (listState(state, state.focus).editing) updateList(state.focus, { editing: undefined });
    focusPane(pane);
  }
  clickOnRow(context, pane, event);
}

function clickOnRow({ state, press }: ActionContext, id: string, { column, row }: MouseEvent): void {
  const { rows, area, offset, hasCursor } = listView(state, id);
  // The first click may have scrolled the list or resized the pane, so the second goes by the place alone.
  const [target, at] = [`${id} ${column} ${row}`, Date.now()];
  const isSecond = lastClick?.target === target && at - lastClick.at < DOUBLE_CLICK_MS;
  lastClick = undefined;
  const index = offset + row - area.top;
  if (isSecond) press(topDialogOf(state, 'checklist') ? 'space' : 'enter');
  else if (hasCursor && contains(area, column, row) && index < rows.length) {
    lastClick = { target, at };
    selectRow(id, index);
  }
}

function clickInMenu({ size }: AppState, menu: Dialog<MenuSpec>, row: number): void {
  const { rect } = menuLayout(menu, size);
  // A menu that is too long for the window scrolls inside its widget, where lwt cannot tell the rows.
  const firstRow = rect.top + rect.height - 1 - menu.items.length;
  const item = firstRow > rect.top ? menu.items[row - firstRow] : undefined;
  if (item) closeDialog(menu, item.value);
}

function drag({ state, event }: ActionContext): void {
  if (event?.type !== 'mouse' || !held) return;
  const isAcross = (held === 'worktrees') === (state.layout === 'default');
  const body = bodyRect(state.size);
  setShare(held, isAcross ? (event.column + 1) / body.width : (event.row + 1 - body.top) / body.height);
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
