import { diffGutter, diffText, numberWidth } from '../src/format/diff-lines.ts';
import type { DiffRow } from '../src/format/diff-rows.ts';
import type { ListView } from '../src/store/selectors/list-view.ts';
import type { ListState } from '../src/store/state.ts';
import { type Line, sliceLine } from '../src/terminal/line.ts';
import { highlight, visibleLines } from './list-lines.ts';

/** The rows of a diff that are in view, with their text moved `shift` cells to the left. */
export function diffLines(view: ListView, rows: readonly DiffRow[], list: ListState, shift = 0): Line[] {
  return visibleLines(view, view.hasCursor, (index) => {
    const row = rows[index];
    if (!row) return [];
    const gutter = diffGutter(row, numberWidth(rows));
    const text = highlight(diffText(row), list);
    return [
      ...gutter,
      ...(gutter.length > 0 && shift > 0 ? sliceLine(text, shift, Number.POSITIVE_INFINITY) : text),
    ];
  });
}
