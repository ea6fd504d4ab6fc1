import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import { type Line, lineText, lineWidth, wrap } from '../../terminal/line.ts';
import type { Size } from '../../terminal/terminal.ts';
import { textWidth } from '../../terminal/text-width.ts';
import type { Dialog, MenuSpec, ViewerSpec } from '../dialog-specs.ts';
import { matcherFor } from '../lists.ts';
import type { ListRow } from '../state.ts';
import { bodyRect, centred, type Rect } from './geometry.ts';

export interface ViewerRow extends ListRow {
  line: Line;
}

/** A border and a space on each side. */
export const DIALOG_FRAME_WIDTH = 4;
const NARROWEST = 44;

export function viewerLayout(
  viewer: Dialog<ViewerSpec>,
  size: Size,
  filter: string,
): { rect: Rect; rows: ViewerRow[] } {
  return viewerLayouts(viewer)(size, filter);
}

export function menuLayout(menu: MenuSpec, size: Size): { rect: Rect; body: Line[]; labelWidth: number } {
  const labelWidth = Math.max(...menu.items.map(({ label }) => textWidth(label)));
  const itemWidth = labelWidth + 6 + Math.max(...menu.items.map(({ detail }) => textWidth(detail ?? '')));
  const width = dialogWidth(
    size,
    Math.max(itemWidth, Math.min(76, widest(menu.body ?? [])), menu.title.length + 2),
  );
  const text = (menu.body ?? []).flatMap((line) => wrap(line, width - DIALOG_FRAME_WIDTH));
  const body = text.length > 0 ? [...text, []] : [];
  return { rect: centred(size, width, body.length + menu.items.length + 2), body, labelWidth };
}

export function dialogWidth(size: Size, content: number): number {
  const widestAllowed = size.columns > 90 ? size.columns - 8 : size.columns;
  return Math.min(widestAllowed, Math.max(NARROWEST, content + DIALOG_FRAME_WIDTH));
}

const viewerLayouts = memoizeByObject(({ lines }: Dialog<ViewerSpec>) =>
  memoizeLast((size: Size, filter: string): { rect: Rect; rows: ViewerRow[] } => {
    const width = dialogWidth(size, widest(lines));
    const matches = matcherFor(filter);
    const wrapped = lines.map((line) => ({ line, pieces: wrap(line, width - DIALOG_FRAME_WIDTH) }));
    const rows = wrapped
      .filter(({ line }) => matches(lineText(line)))
      .flatMap(({ pieces }) => pieces)
      .map((line, index) => ({ key: String(index), text: lineText(line), line }));
    const height =
      Math.max(
        1,
        wrapped.reduce((sum, { pieces }) => sum + pieces.length, 0),
      ) + 2;
    return { rect: centred(size, width, Math.min(height, bodyRect(size).height)), rows };
  }),
);

function widest(lines: readonly Line[]): number {
  return lines.reduce((most, line) => Math.max(most, lineWidth(line)), 0);
}

export function composerRect(size: Size): Rect {
  return centred(size, dialogWidth(size, 76), 16);
}

export function taskRect(size: Size): Rect {
  return centred(size, dialogWidth(size, 100), 20);
}
