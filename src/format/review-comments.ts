import type { ReviewComment } from '../storage/review-comments.ts';
import { lineText, span, wrap } from '../terminal/line.ts';
import type { ScreenRow } from './diff-layout.ts';
import { plainRow } from './diff-layout.ts';
import type { DiffRow } from './diff-rows.ts';

const MOST_QUOTED = 12;

/** What a comment on these rows of one file is about. Undefined when none is a line of code. */
export function commentPlace(rows: readonly ScreenRow[]): Omit<ReviewComment, 'text'> | undefined {
  const all = [...new Set(rows.flatMap(({ pieces }) => pieces.flatMap((piece) => piece?.row ?? [])))].filter(
    ({ at }) => at !== undefined,
  );
  const lines = all.filter(({ file }) => file === all[0]?.file);
  const isOld = !lines.some(({ newNumber }) => newNumber);
  const numbers = lines.flatMap((row) => numberOf(row, isOld) ?? []);
  const path = lines[0]?.file?.path;
  return path === undefined
    ? undefined
    : { path, isOld, first: Math.min(...numbers), last: Math.max(...numbers), lines: lines.map(signed) };
}

/** Puts each comment below its last line, where the diff still has that. */
export function withComments(
  rows: ScreenRow[],
  comments: readonly ReviewComment[],
  width: number,
): ScreenRow[] {
  if (comments.length === 0) return rows;
  const paths = new Set(comments.map(({ path }) => path));
  const endsIn = (row: ScreenRow | undefined, { path, isOld, last, lines }: ReviewComment): boolean =>
    row?.file?.path === path &&
    row.pieces.some(
      (piece) => piece && numberOf(piece.row, isOld) === last && lines.includes(signed(piece.row)),
    );
  return rows.flatMap((row, at) => {
    const here = paths.has(row.file?.path ?? '')
      ? comments.filter((comment) => endsIn(row, comment) && !endsIn(rows[at + 1], comment))
      : [];
    return [
      row,
      ...here.flatMap((comment, place) =>
        comment.text
          .split('\n')
          .flatMap((line) => wrap([span(line)], width - 6))
          .map(
            (line, number): ScreenRow => ({
              ...plainRow(`${row.key} comment ${place} ${number}`, {
                kind: 'comment',
                text: lineText(line),
                file: row.file,
                hunk: row.hunk,
              }),
              comment,
            }),
          ),
      ),
    ];
  });
}

export function placeInWords({ path, isOld, first, last }: Omit<ReviewComment, 'text'>): string {
  return `${path}:${first}${last > first ? `-${last}` : ''}${isOld ? ' (removed lines, by their old numbers)' : ''}`;
}

/** For an agent, or for the clipboard. */
export function commentsText(comments: readonly ReviewComment[]): string {
  const blocks = comments.map((comment) =>
    [
      placeInWords(comment),
      ...comment.lines.slice(0, MOST_QUOTED).map((line) => `> ${line}`),
      comment.text,
    ].join('\n'),
  );
  return ['Please address these review comments.', ...blocks].join('\n\n');
}

function numberOf({ oldNumber, newNumber }: DiffRow, isOld: boolean): number | undefined {
  return isOld ? oldNumber : newNumber;
}

function signed({ kind, text }: DiffRow): string {
  return (kind === 'added' ? '+' : kind === 'deleted' ? '-' : ' ') + text;
}
