import type { ScreenRow } from '../src/format/diff-layout.ts';
import { diffLine, fileHeadingLine } from '../src/format/diff-lines.ts';
import type { ReviewedFile } from '../src/operations/changes/review.ts';
import type { ListView } from '../src/store/selectors/list-view.ts';
import type { ListState } from '../src/store/state.ts';
import type { Line } from '../src/terminal/line.ts';
import { gap, restyle, span } from '../src/terminal/line.ts';
import { highlight, visibleLines } from './list-lines.ts';

interface DiffLook {
  list: ListState;
  shift: number;
  whyFolded: (file: ReviewedFile) => string | undefined;
  /** The first and last row of a selected range. */
  range?: [number, number];
}

/** The rows of a diff that are in view. */
export function diffLines(
  view: ListView,
  rows: readonly ScreenRow[],
  { list, shift, whyFolded, range }: DiffLook,
): Line[] {
  const mark = (line: Line): Line => highlight(line, list);
  const lines = visibleLines(view, view.hasCursor, (index, width) => {
    const row = rows[index];
    if (!row) return [];
    return row.kind === 'file' && row.file
      ? mark(fileHeadingLine(row, whyFolded(row.file), width))
      : diffLine(row, width, shift, mark);
  });
  const [first, last] = range ?? [0, -1];
  return lines.map((line, place) => {
    const index = view.offset + place;
    return index < first || index > last || index === view.index
      ? line
      : restyle([span('┃', { color: 'accent' }), ...line.slice(1), gap(1)], { selection: 'focused' });
  });
}
