import { diffWordsWithSpace } from 'diff';
import { memoizeByObject } from '../base/memoize.ts';
import { hunkLength } from '../git/patch.ts';
import { BOLD, type Color, gap, type Line, MUTED, span } from '../terminal/line.ts';
import type { DiffRow } from './diff-rows.ts';

const LONGEST_COMPARED = 400;
/** Lines with less in common are different lines, and marking their words would be noise. */
const LEAST_SHARED = 0.35;
const SIDE_COLORS = {
  staged: 'success',
  unstaged: 'warning',
  untracked: 'info',
  conflicted: 'error',
} as const;

export const numberWidth: (rows: readonly DiffRow[]) => number = memoizeByObject(
  (rows: readonly DiffRow[]) =>
    String(rows.reduce((most, { oldNumber = 0, newNumber = 0 }) => Math.max(most, oldNumber, newNumber), 0))
      .length,
);

/** The line numbers and the sign, which stay put when the text scrolls sideways. */
export function diffGutter({ kind, oldNumber, newNumber }: DiffRow, width: number): Line {
  if (oldNumber === undefined && newNumber === undefined) return [];
  const numbers = [oldNumber, newNumber].map((number) => String(number ?? '').padStart(width)).join(' ');
  return [
    span(`${numbers} `, MUTED),
    kind === 'context' ? gap(1) : span(kind === 'added' ? '+' : '-', { color: colorOf(kind) }),
  ];
}

export const diffText: (row: DiffRow) => Line = memoizeByObject((row: DiffRow): Line => {
  const { kind, text, file, hunk } = row;
  switch (kind) {
    case 'file': {
      const side = file?.side ? [span(`  ${file.side}`, { color: SIDE_COLORS[file.side] })] : [];
      return [
        span(text, { ...BOLD, color: 'accent' }),
        ...side,
        span(file?.change === 'modified' || file?.side === 'untracked' ? '' : `  ${file?.change}`, MUTED),
      ];
    }
    case 'hunk':
      return [
        span(
          hunk
            ? `@@ -${hunk.oldStart},${hunkLength(hunk, '-')} +${hunk.newStart},${hunkLength(hunk, '+')} @@ `
            : '',
          { color: 'info' },
        ),
        span(text, MUTED),
      ];
    case 'note':
      return [span(text, MUTED)];
    case 'added':
    case 'deleted':
      return changedWords(row) ?? [span(text, { color: colorOf(kind) })];
    default:
      return [span(text)];
  }
});

function changedWords({ kind, text, counterpart }: DiffRow): Line | undefined {
  if (counterpart === undefined || text.length + counterpart.length > 2 * LONGEST_COMPARED) return undefined;
  const isAdded = kind === 'added';
  const pieces = isAdded ? diffWordsWithSpace(counterpart, text) : diffWordsWithSpace(text, counterpart);
  const shared = pieces.reduce(
    (sum, { added, removed, value }) => sum + (added || removed ? 0 : value.trim().length),
    0,
  );
  if (shared < LEAST_SHARED * Math.max(text.trim().length, counterpart.trim().length)) return undefined;
  const own = pieces.filter(({ added, removed }) => !(isAdded ? removed : added));
  return own.map(({ value, added, removed }) =>
    span(value, { color: colorOf(kind), inverse: added || removed }),
  );
}

function colorOf(kind: DiffRow['kind']): Color {
  return kind === 'added' ? 'success' : 'error';
}
