import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { fit, lineText, span, truncate, wrap } from '../../src/terminal/line.ts';

const text = fc
  .array(fc.constantFrom('a', ' ', '日', '🎉', 'e\u0301', '\x1b', '\n', '\u202e', '\x9b'), { maxLength: 12 })
  .map((parts) => parts.join(''));
const line = fc.array(
  text.map((each) => span(each)),
  { maxLength: 3 },
);

test('a fitted line has exactly its width and no control character', () => {
  fc.assert(
    fc.property(line, fc.integer({ min: 0, max: 30 }), (spans, width) => {
      const fitted = lineText(fit(spans, width));
      expect(stringWidth(fitted)).toBe(width);
      expect(fitted).not.toMatch(/[\p{Control}\u202e]/u);
    }),
    { seed: 3 },
  );
});

test('wrapping keeps every visible character within the width', () => {
  fc.assert(
    fc.property(line, fc.integer({ min: 2, max: 12 }), (spans, width) => {
      const rows = wrap(spans, width).map(lineText);
      expect(Math.max(...rows.map((row) => stringWidth(row)))).toBeLessThanOrEqual(width);
      expect(rows.join('').replaceAll(' ', '')).toBe(lineText(spans).replaceAll(' ', ''));
    }),
    { seed: 4, numRuns: 300 },
  );
});

test('a path gives up its start', () => {
  expect(lineText(truncate([span('/home/me/code/shop')], 10, 'start'))).toBe('…code/shop');
});
