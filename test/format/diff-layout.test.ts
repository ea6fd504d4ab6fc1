import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOutDiff, wrapPoints } from '../../src/format/diff-layout.ts';
import { diffLine } from '../../src/format/diff-lines.ts';
import { loadSyntaxColors, tokensOf } from '../../src/format/syntax.ts';
import { lineText } from '../../src/terminal/line.ts';
import { sliceCells, textWidth } from '../../src/terminal/text-width.ts';

function drawn(lines: string[], width: number, isSideBySide: boolean) {
  const file = {
    key: 'a',
    path: 'a',
    change: 'modified',
    extent: 'whole',
    hunks: [{ oldStart: 1, newStart: 1, heading: '', lines }],
  };
  const rows = layOutDiff({ preamble: [], files: [file] }, () => false, { width, isSideBySide, wraps: true });
  return rows.slice(2).map((row) => lineText(diffLine(row, width, 0, (line) => line)).trimEnd());
}

test('side by side, each deleted line faces the one that replaces it', () => {
  expect(drawn([' same', '-a', '-b', '+A', ' end', '+new'], 25, true)).toEqual([
    ' 1  same    │ 1  same',
    ' 2 -a       │ 2 +A',
    ' 3 -b       │',
    ' 4  end     │ 3  end',
    '            │ 4 +new',
  ]);
});

test('a long line wraps under its own text', () => {
  expect(drawn(['+const total = price * amount;'], 27, false)).toEqual([
    '    1 +const total = price',
    '       * amount;',
  ]);
});

test('wrapping loses no character and splits none', () => {
  const text = fc
    .array(fc.constantFrom('a', ' ', '界', '👩‍💻', 'e\u0301'), { maxLength: 60 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, fc.integer({ min: 8, max: 30 }), (line, room) => {
      const pieces = wrapPoints(line, room).map(([from, to]) => sliceCells(line, from, to));
      return pieces.join('') === line && pieces.every((piece) => textWidth(piece) <= room);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("code gets the theme's colours by its file's ending, and other text none", async () => {
  await loadSyntaxColors();
  const colors = (path: string, text: string) =>
    tokensOf(path, text).flatMap(({ text: word, color }) => (color ? `${word} ${color}` : []));
  expect(colors('src/a.tsx', 'return "x"; // why')).toEqual(['return accent', '"x" warning', '// why muted']);
  expect([colors('notes.txt', 'return "x"'), colors('constructor', 'return')]).toEqual([[], []]);
});
