import { diffWordsWithSpace } from 'diff';
import { memoizeByObject } from '../base/memoize.ts';
import { hunkLength } from '../git/patch.ts';
import type { Span } from '../terminal/line.ts';
import {
  BOLD,
  gap,
  joinLines,
  type Line,
  lineWidth,
  MUTED,
  sliceLine,
  span,
  spread,
  truncate,
} from '../terminal/line.ts';
import type { Piece, ScreenRow } from './diff-layout.ts';
import { hasTwoSides, numberWidth, sideWidth } from './diff-layout.ts';
import type { DiffRow } from './diff-rows.ts';
import { tokensOf } from './syntax.ts';

const LONGEST_COMPARED = 400;
/** Lines with less in common are different lines, and marking their words would be noise. */
const LEAST_SHARED = 0.35;
const SIDE_COLORS = {
  staged: 'success',
  unstaged: 'warning',
  untracked: 'info',
  conflicted: 'error',
} as const;

/** One row of the screen, with its text moved `shift` cells to the left. `mark` underlines what is searched for. */
export function diffLine(
  { pieces }: ScreenRow,
  width: number,
  shift: number,
  mark: (line: Line) => Line,
): Line {
  const draw = (piece: Piece | undefined, room: number, side?: 'old' | 'new'): Line => {
    if (!piece) return [gap(room)];
    const { row, from, to } = piece;
    const text = mark(diffText(row));
    if (row.at === undefined) return text;
    const change = row.kind === 'added' || row.kind === 'deleted' ? row.kind : undefined;
    const line = truncate([...gutter(piece, side), ...sliceLine(text, from + shift, to)], room);
    return [...line, gap(room - lineWidth(line), { change })];
  };
  if (pieces.length === 1) return draw(pieces[0], width);
  const room = sideWidth(width);
  return [
    ...draw(pieces[0], room, 'old'),
    span('│', { color: 'borderDim' }),
    ...draw(pieces[1], width - room - 1, 'new'),
  ];
}

/** Does the costly part of drawing these rows, which is remembered. */
export function colourRows(rows: readonly ScreenRow[]): void {
  for (const { pieces } of rows) for (const piece of pieces) if (piece) diffText(piece.row);
}

export function fileHeadingLine({ text, file }: ScreenRow, folded: string | undefined, width: number): Line {
  if (!file) return [];
  const remarks = [
    file.side ? span(`  ${file.side}`, { color: SIDE_COLORS[file.side] }) : gap(0),
    span(file.change === 'modified' || file.side === 'untracked' ? '' : `  ${file.change}`, MUTED),
    span(folded ? `  ${folded}` : '', MUTED),
  ];
  const counts = changeCounts(file);
  const name = truncate(
    [span(text, { ...BOLD, color: 'accent' })],
    Math.max(12, width - lineWidth([...remarks, ...counts]) - 3),
    'start',
  );
  return spread([...(folded === undefined ? [] : [span('▸ ', MUTED)]), ...name, ...remarks], counts, width);
}

export function changeCounts({ added, deleted }: { added: number; deleted: number }): Line {
  return joinLines(
    [
      added > 0 ? [span(`+${added}`, { color: 'success' })] : [],
      deleted > 0 ? [span(`−${deleted}`, { color: 'error' })] : [],
    ],
    gap(1),
  );
}

function gutter(
  { row: { kind, file, oldNumber, newNumber }, from }: Piece,
  side: 'old' | 'new' | undefined,
): Line {
  if (!file) return [];
  const both = hasTwoSides(file) ? [oldNumber, newNumber] : [oldNumber ?? newNumber];
  const numbers = (side ? [side === 'old' ? oldNumber : newNumber] : both).map((number) =>
    String((from === 0 && number) || '').padStart(numberWidth(file)),
  );
  const sign =
    kind === 'context'
      ? gap(1)
      : span(
          from > 0 ? ' ' : kind === 'added' ? '+' : '-',
          kind === 'added' ? { color: 'success', change: kind } : { color: 'error', change: 'deleted' },
        );
  return [span(`${numbers.join(' ')} `, MUTED), sign];
}

const diffText = memoizeByObject((row: DiffRow): Line => {
  const { kind, text, hunk } = row;
  if (kind === 'comment') return [span(`  ┃ ${text}`, { ...BOLD, color: 'warning' })];
  if (kind === 'hunk' && hunk) {
    const range = `@@ -${hunk.oldStart},${hunkLength(hunk, '-')} +${hunk.newStart},${hunkLength(hunk, '+')} @@ `;
    return [span(range, { color: 'info' }), span(text, MUTED)];
  }
  return row.at === undefined ? [span(text, kind === 'note' ? MUTED : {})] : codeLine(row);
});

function codeLine(row: DiffRow): Line {
  const change = row.kind === 'added' || row.kind === 'deleted' ? row.kind : undefined;
  const edges = changedWordEdges(row);
  const line: Span[] = [];
  let [offset, passed] = [0, 0];
  for (const { text, color } of tokensOf(row.file?.path ?? '', row.text)) {
    for (const end = offset + text.length; offset < end; ) {
      while ((edges[passed] ?? Number.POSITIVE_INFINITY) <= offset) passed++;
      const next = Math.min(end, edges[passed] ?? end);
      line.push(span(row.text.slice(offset, next), { color, change, isChangedWord: passed % 2 === 1 }));
      offset = next;
    }
  }
  return line;
}

/** The offsets at which the words that differ from the line's counterpart start and end, in turn. */
function changedWordEdges({ kind, text, counterpart }: DiffRow): number[] {
  if (counterpart === undefined || text.length + counterpart.length > 2 * LONGEST_COMPARED) return [];
  const isAdded = kind === 'added';
  const pieces = isAdded ? diffWordsWithSpace(counterpart, text) : diffWordsWithSpace(text, counterpart);
  const shared = pieces.reduce(
    (sum, { added, removed, value }) => sum + (added || removed ? 0 : value.trim().length),
    0,
  );
  if (shared < LEAST_SHARED * Math.max(text.trim().length, counterpart.trim().length)) return [];
  const edges: number[] = [];
  let offset = 0;
  for (const { value, added, removed } of pieces.filter(
    (piece) => !(isAdded ? piece.removed : piece.added),
  )) {
    if (added || removed) edges.push(offset, offset + value.length);
    offset += value.length;
  }
  return edges;
}
