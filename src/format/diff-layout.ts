import { memoizeByObject, memoizeLast } from '../base/memoize.ts';
import type { Hunk } from '../git/patch.ts';
import type { Review, ReviewedFile } from '../operations/changes/review.ts';
import type { ReviewComment } from '../storage/review-comments.ts';
import { lineText, span, wrap } from '../terminal/line.ts';
import { graphemes, textWidth } from '../terminal/text-width.ts';
import type { DiffRow } from './diff-rows.ts';
import { fileRows } from './diff-rows.ts';
/** The part of a line that one row of the screen shows, in cells. */
export interface Piece {
  row: DiffRow;
  from: number;
  to: number;
}

/** One row of the screen. */
export interface ScreenRow {
  /** The same at any width, and after the diff is read again, as far as can be. */
  key: string;
  /** What search looks at. Empty in the further rows of a wrapped line. */
  text: string;
  kind: DiffRow['kind'];
  file?: ReviewedFile;
  hunk?: Hunk;
  comment?: ReviewComment;
  /** One across the whole width, or the old and the new side by side. */
  pieces: [Piece] | [Piece | undefined, Piece | undefined];
}

export interface DiffGeometry {
  width: number;
  isSideBySide: boolean;
  wraps: boolean;
}

/** How many digits its line numbers take. */
export const numberWidth: (file: ReviewedFile) => number = memoizeByObject(({ hunks }: ReviewedFile) => {
  const last = hunks.at(-1);
  return Math.max(2, String(last ? Math.max(last.oldStart, last.newStart) + last.lines.length : 0).length);
});

/** The cells that a line's numbers and sign take. */
function gutterWidth(file: ReviewedFile, isSide: boolean): number {
  return (numberWidth(file) + 1) * (isSide || !hasTwoSides(file) ? 1 : 2) + 1;
}

export function hasTwoSides({ change }: ReviewedFile): boolean {
  return change !== 'added' && change !== 'deleted';
}

/** A divider takes the cell between the two. */
export function sideWidth(width: number): number {
  return (width - 1) >> 1;
}

export function layOutDiff(
  { preamble, files }: Review,
  isFolded: (file: ReviewedFile) => boolean,
  geometry: DiffGeometry,
): ScreenRow[] {
  const rows = preamble
    .flatMap((text) => wrap([span(text)], geometry.width))
    .map((line, at) => plainRow(`message ${at}`, { kind: 'text', text: lineText(line) }));
  let needsGap = rows.length > 0;
  for (const file of files) {
    const isOpen = !isFolded(file);
    if (needsGap || (isOpen && rows.length > 0))
      rows.push(plainRow(`gap ${file.key}`, { kind: 'text', text: '' }));
    rows.push(
      plainRow(file.key, {
        kind: 'file',
        text: file.oldPath ? `${file.oldPath} → ${file.path}` : file.path,
        file,
      }),
    );
    if (isOpen)
      for (const row of laidOut(file)(geometry.width, geometry.isSideBySide, geometry.wraps)) rows.push(row);
    needsGap = isOpen;
  }
  return rows;
}

// Kept by file, so that folding one does not lay out all the others again.
const laidOut = memoizeByObject((file: ReviewedFile) =>
  memoizeLast((width: number, wantsSides: boolean, wraps: boolean): ScreenRow[] => {
    const isSide = wantsSides && hasTwoSides(file);
    const room = (isSide ? sideWidth(width) : width) - gutterWidth(file, isSide);
    const piecesOf = (row: DiffRow | undefined): Piece[] =>
      row ? breakUp(row, wraps ? room : Number.POSITIVE_INFINITY) : [];
    const rows: ScreenRow[] = [];
    for (const [one, other] of isSide ? pairUp(fileRows(file)) : fileRows(file).map((row) => [row])) {
      const row = (one ?? other) as DiffRow;
      const place =
        row.at === undefined
          ? `${row.kind} ${row.hunk?.oldStart} ${row.text}`
          : `${row.kind} ${row.oldNumber ?? row.newNumber}`;
      const key = `${file.key}\0${place}${row.kind === 'note' ? rows.length : ''}`;
      if (row.at === undefined) {
        rows.push(plainRow(key, row));
        continue;
      }
      const [left, right] = [piecesOf(one), piecesOf(other)];
      const text = other && one && other !== one ? `${one.text} ${other.text}` : row.text;
      for (let at = 0; at < Math.max(left.length, right.length); at++)
        rows.push({
          key: at ? `${key} ${at}` : key,
          text: at ? '' : text,
          kind: row.kind,
          file,
          hunk: row.hunk,
          pieces: isSide ? [left[at], right[at]] : [left[at] as Piece],
        });
    }
    return rows;
  }),
);

export function plainRow(key: string, row: DiffRow): ScreenRow {
  const { text, kind, file, hunk } = row;
  return { key, text, kind, file, hunk, pieces: [{ row, from: 0, to: Number.POSITIVE_INFINITY }] };
}

/** Each deleted line stands beside the added one at the same place in their block. */
function pairUp(rows: readonly DiffRow[]): (DiffRow | undefined)[][] {
  const pairs: (DiffRow | undefined)[][] = [];
  let waiting: (DiffRow | undefined)[][] = [];
  let paired = 0;
  for (const row of rows) {
    const partner = row.kind === 'added' ? waiting[paired++] : undefined;
    if (partner) partner[1] = row;
    else
      pairs.push(
        row.kind === 'added' ? [undefined, row] : row.kind === 'deleted' ? [row, undefined] : [row, row],
      );
    if (row.kind === 'context' || row.kind === 'hunk') [waiting, paired] = [[], 0];
    if (row.kind === 'deleted') waiting.push(pairs.at(-1) ?? []);
  }
  return pairs;
}

function breakUp(row: DiffRow, room: number): Piece[] {
  return wrapPoints(row.text, room).map(([from, to]) => ({ row, from, to }));
}

/** The cells at which each row of a wrapped line of code starts and ends. It breaks after a space where one is near. */
export function wrapPoints(text: string, room: number): [number, number][] {
  if (room < 8 || text.length * 2 <= room || textWidth(text) <= room) return [[0, Number.POSITIVE_INFINITY]];
  const points: [number, number][] = [];
  let [from, column, afterSpace] = [0, 0, 0];
  for (const grapheme of graphemes(text)) {
    const cells = textWidth(grapheme);
    if (column + cells - from > room) {
      const to = afterSpace - from > room * 0.6 ? afterSpace : column;
      points.push([from, to]);
      from = to;
    }
    column += cells;
    if (grapheme === ' ') afterSpace = column;
  }
  return [...points, [from, column]];
}
