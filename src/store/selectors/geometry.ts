import { memoizeLast } from '../../base/memoize.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { AppState, PaneId, ViewSlice } from '../state.ts';

export interface Rect {
  left: number;
  top: number;
  width: number;
  height: number;
}

export type PaneRects = Partial<Record<PaneId | 'preview', Rect>>;

export const SMALLEST_SIZE: Size = { columns: 20, rows: 6 };
const SMALLEST_FOR_THREE_PANES: Size = { columns: 60, rows: 14 };

/** Where each pane is, border included. One that is hidden has no entry. */
export function paneRects(state: AppState): PaneRects {
  return arrange(state.size, state.layout, state.isZoomed, state.focus);
}

/** All but the header and the footer. */
export function bodyRect({ columns, rows }: Size): Rect {
  return { left: 0, top: 1, width: columns, height: Math.max(0, rows - 2) };
}

/** The inside of a bordered box, below `headLines` lines that do not scroll. */
export function inside({ left, top, width, height }: Rect, headLines = 0): Rect {
  return {
    left: left + 1,
    top: top + 1 + headLines,
    width: width - 2,
    height: Math.max(0, height - 2 - headLines),
  };
}

export function centred(size: Size, width: number, height: number): Rect {
  const body = bodyRect(size);
  const fitted = { width: Math.min(width, body.width), height: Math.min(height, body.height) };
  return {
    ...fitted,
    left: (body.width - fitted.width) >> 1,
    top: body.top + ((body.height - fitted.height) >> 1),
  };
}

export function contains(rect: Rect, column: number, row: number): boolean {
  return (
    column >= rect.left && column < rect.left + rect.width && row >= rect.top && row < rect.top + rect.height
  );
}

const arrange = memoizeLast(
  (size: Size, layout: ViewSlice['layout'], isZoomed: boolean, focus: PaneId): PaneRects => {
    const body = bodyRect(size);
    const isCramped =
      size.columns < SMALLEST_FOR_THREE_PANES.columns || size.rows < SMALLEST_FOR_THREE_PANES.rows;
    if (isZoomed || isCramped) return { [focus]: body };
    if (layout === 'top') {
      const [worktrees, details] = splitRows(body, 0.45);
      const [status, log] = splitColumns(details, 0.5);
      const [list, preview] = splitColumns(worktrees, 0.35);
      return focus === 'worktrees' ? { worktrees, status, log } : { worktrees: list, preview, status, log };
    }
    const [worktrees, details] = splitColumns(body, size.columns < 140 ? 0.58 : 0.52);
    const [status, log] = splitRows(details, 0.58);
    // While a file or commit is being chosen, its diff takes most of the list's room.
    const [list, preview] = splitRows(worktrees, 0.3);
    return focus === 'worktrees' ? { worktrees, status, log } : { worktrees: list, preview, status, log };
  },
);

function splitColumns(rect: Rect, share: number): [Rect, Rect] {
  const width = Math.round(rect.width * share);
  return [
    { ...rect, width },
    { ...rect, left: rect.left + width, width: rect.width - width },
  ];
}

function splitRows(rect: Rect, share: number): [Rect, Rect] {
  const height = Math.round(rect.height * share);
  return [
    { ...rect, height },
    { ...rect, top: rect.top + height, height: rect.height - height },
  ];
}
