import type { ReactElement } from 'react';
import type { PaneView } from '../../hooks/use-panes.ts';
import type { Rect } from '../../src/store/selectors/geometry.ts';
import { PANES, type PaneId } from '../../src/store/state.ts';
import { type Line, MUTED, span } from '../../src/terminal/line.ts';
import { type Divider, Frame } from '../Frame.tsx';
import { noticeLines, positionNote, queryNote, visibleLines } from '../list-lines.ts';

export interface PaneProps {
  rect: Rect;
}

interface ListPaneProps extends PaneProps {
  id: PaneId;
  pane: PaneView;
  title: string;
  note?: Line;
  /** Above the rows; it does not scroll. */
  head?: readonly (Line | Divider)[];
  drawRow: (index: number, width: number) => Line;
  /** Shown when there are no rows and no filter to blame. */
  whenEmpty: { text: string; isError?: boolean };
  hasMore?: boolean;
}

export function Pane({
  rect,
  id,
  pane: { view, list, isCurrent, isFocused },
  title,
  note = [],
  head = [],
  drawRow,
  whenEmpty,
  hasMore,
}: ListPaneProps): ReactElement {
  const query = queryNote(list);
  const emptyText =
    list.filter && !whenEmpty.isError && !hasMore ? `Nothing matches "${list.filter}".` : whenEmpty.text;
  // Away from the worktrees, a cursor in a pane without focus would only distract.
  const shown = { ...view, hasCursor: isCurrent || id === 'worktrees' };
  const rows =
    view.rows.length > 0
      ? visibleLines(shown, isFocused, drawRow)
      : noticeLines(emptyText, view.area.width, whenEmpty.isError ? { color: 'error' } : MUTED);
  return (
    <Frame
      rect={rect}
      title={[
        span(`[${PANES.indexOf(id) + 1}] `, MUTED),
        span(title, isFocused ? { color: 'border', bold: true } : {}),
      ]}
      topNote={query.length > 0 ? query : note}
      bottomNote={positionNote(view, hasMore)}
      isFocused={isFocused}
      lines={[...head, ...rows]}
      scroll={{ headLines: head.length, offset: view.offset, total: view.rows.length }}
    />
  );
}
