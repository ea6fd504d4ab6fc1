import { memoizeLast } from '../../base/memoize.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { AppState, PaneId, ViewSlice } from '../state.ts';
import type { Rect } from './geometry.ts';
import { bodyRect } from './geometry.ts';
import { selectedWorktree } from './worktree-rows.ts';
export type PaneRects = Partial<Record<PaneId | 'preview', Rect>>;

/** The line between two panes, which the mouse can drag. */
export type PaneDivider = keyof ViewSlice['shares'];

const SMALLEST_FOR_THREE_PANES: Size = { columns: 60, rows: 14 };
/** In a lower window the focused pane grows, and the others fold. */
const ROOMY_FROM_ROWS = 30;
/** Its border and one row. */
const FOLDED = 3;
const LIST_FRAME_ROWS = 3;
const LEAST_PREVIEW_ROWS = 7;
const LEAST_COLUMNS = 20;

/** Where each pane is, border included. One that is hidden has no entry. */
export function paneRects(state: AppState): PaneRects {
  const { size, layout, isZoomed, focus, shares, worktrees } = state;
  return arrange(size, layout, isZoomed, focus, shares, worktrees.length, isPaused(state));
}

/** Whether there is a banner: the selected worktree, or a sync, is waiting for the user. */
export function isPaused(state: AppState): boolean {
  return state.pausedSync !== undefined || Boolean(selectedWorktree(state)?.operation);
}

export function sharesInForce({
  size,
  layout,
  shares,
  focus,
}: Pick<AppState, 'size' | 'layout' | 'shares' | 'focus'>): Record<PaneDivider, number> {
  const usual =
    layout === 'top'
      ? { worktrees: 0.45, status: 0.5 }
      : { worktrees: size.columns < 140 && focus === 'worktrees' ? 0.58 : 0.52, status: 0.58 };
  return { worktrees: shares.worktrees ?? usual.worktrees, status: shares.status ?? usual.status };
}

/** Each of the two borders that meet there counts. */
export function dividerAt(state: AppState, column: number, row: number): PaneDivider | undefined {
  const { status, log } = paneRects(state);
  if (!status || !log) return undefined;
  const touches = (edge: number, position: number): boolean => position === edge || position === edge - 1;
  if (state.layout === 'top')
    return touches(status.top, row)
      ? 'worktrees'
      : row > status.top && touches(log.left, column)
        ? 'status'
        : undefined;
  return touches(status.left, column)
    ? 'worktrees'
    : column > status.left && touches(log.top, row)
      ? 'status'
      : undefined;
}

const arrange = memoizeLast(
  (
    size: Size,
    layout: ViewSlice['layout'],
    isZoomed: boolean,
    focus: PaneId,
    chosen: ViewSlice['shares'],
    worktreeCount: number,
    hasBanner: boolean,
  ): PaneRects => {
    const whole = bodyRect(size);
    const body = { ...whole, height: whole.height - Number(hasBanner) };
    const isCramped =
      size.columns < SMALLEST_FOR_THREE_PANES.columns || size.rows < SMALLEST_FOR_THREE_PANES.rows;
    if (isZoomed || isCramped) return { [focus]: body };
    const shares = sharesInForce({ size, layout, focus, shares: chosen });
    const isHome = focus === 'worktrees';
    if (layout === 'top') {
      const [upper, lower] = splitRows(body, body.height * shares.worktrees);
      const [status, log] = splitColumns(lower, shares.status);
      const hasPreview = !isHome || size.columns >= 140;
      const [worktrees, preview] = hasPreview ? splitColumns(upper, isHome ? 0.5 : 0.35) : [upper];
      return { worktrees, preview, status, log };
    }
    const isLow = size.rows < ROOMY_FROM_ROWS;
    const [left, right] = splitColumns(body, shares.worktrees);
    const folds = isLow && !isHome && chosen.status === undefined;
    const [status, log] = splitRows(
      right,
      folds ? (focus === 'status' ? right.height - FOLDED : FOLDED) : right.height * shares.status,
    );
    const needed = Math.max(1, worktreeCount) + LIST_FRAME_ROWS;
    if (isHome && left.height - needed < LEAST_PREVIEW_ROWS) return { worktrees: left, status, log };
    // While a file or commit is being chosen, its diff takes most of the list's room.
    const [worktrees, preview] = splitRows(
      left,
      isHome ? needed : Math.min(needed, isLow ? FOLDED + 1 : left.height * 0.3),
    );
    return { worktrees, preview, status, log };
  },
);

function splitColumns(rect: Rect, share: number): [Rect, Rect] {
  const width = Math.max(LEAST_COLUMNS, Math.min(rect.width - LEAST_COLUMNS, Math.round(rect.width * share)));
  return [
    { ...rect, width },
    { ...rect, left: rect.left + width, width: rect.width - width },
  ];
}

function splitRows(rect: Rect, rows: number): [Rect, Rect] {
  const height = Math.max(FOLDED, Math.min(rect.height - FOLDED, Math.round(rows)));
  return [
    { ...rect, height },
    { ...rect, top: rect.top + height, height: rect.height - height },
  ];
}
