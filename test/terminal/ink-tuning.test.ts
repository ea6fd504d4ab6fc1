import { createRequire } from 'node:module';
import xterm from '@xterm/headless';
import { build } from 'esbuild';
import fc from 'fast-check';
import * as stockInk from 'ink';
import { createElement } from 'react';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { inkTuning } from '../../scripts/build/ink-tuning.ts';
import { bundleOptions } from '../../scripts/build/options.ts';
import { startUpTuning } from '../../scripts/build/start-up-tuning.ts';
import { isAllNarrow, textWidth } from '../../src/terminal/text-width.ts';

async function loadTunedInk() {
  const contents = `import 'ink-select-input';
    import 'ink-text-input';
    import { prepareYoga } from './src/terminal/ink/yoga.ts';
    export default prepareYoga().then(async () => ({ ...(await import('ink')), createElement: (await import('react')).createElement }));`;
  const stdin = { contents, resolveDir: bundleOptions.absWorkingDir };
  const { outputFiles } = await build({
    ...bundleOptions,
    stdin,
    plugins: [startUpTuning(), inkTuning()],
    write: false,
  });
  const module = {
    exports: {} as { default?: Promise<typeof stockInk & { createElement: typeof createElement }> },
  };
  new Function('module', 'require', '__filename', outputFiles[0].text)(
    module,
    createRequire(import.meta.url),
    '/',
  );
  return module.exports.default;
}

const STYLES = [
  ['', ''],
  ['31', '39'],
  ['38;5;200', '39'],
  ['48;2;1;2;3', '49'],
  ['1', '22'],
  ['2', '22'],
  ['4', '24'],
  ['7', '0'],
];
const word = fc.array(
  fc.constantFrom('a', 'Z', ' ', '─', '↑', 'é', 'e\u0301', '日', '本', '🎉', '👩‍💻', '\n'),
  { minLength: 1, maxLength: 7 },
);
const styled = fc
  .tuple(word, fc.constantFrom(...STYLES))
  .map(([letters, [on, off]]) => (on ? `\x1b[${on}m${letters.join('')}\x1b[${off}m` : letters.join('')));
const box = fc.record({
  left: fc.integer({ min: -3, max: 14 }),
  top: fc.integer({ min: -1, max: 5 }),
  width: fc.integer({ min: 4, max: 16 }),
  height: fc.integer({ min: 1, max: 5 }),
  overflow: fc.constantFrom('visible', 'hidden'),
  borderStyle: fc.constantFrom(undefined, 'round'),
  shift: fc.integer({ min: -3, max: 2 }),
  color: fc.constantFrom(undefined, 'green'),
  text: fc.array(styled, { minLength: 1, maxLength: 4 }).map((parts) => parts.join('')),
});

function draw({ Box, Text, Transform, renderToString }, h, boxes) {
  const children = boxes.map(({ text, shift, color, ...frame }) => {
    const inner = h(Text, {}, text);
    const transform = (line) => `\x1b[42m${line}\x1b[49m`;
    const content = h(
      Box,
      { position: 'absolute', left: shift, width: 60 },
      color ? h(Transform, { transform }, inner) : inner,
    );
    return h(Box, { position: 'absolute', ...frame }, content);
  });
  return renderToString(h(Box, { width: 20, height: 7, overflow: 'hidden' }, ...children), { columns: 20 });
}

async function cells(frame: string) {
  const terminal = new xterm.Terminal({ cols: 60, rows: 8, allowProposedApi: true, convertEol: true });
  await new Promise<void>((resolve) => terminal.write(frame, resolve));
  return Array.from({ length: 8 * 60 }, (_, index) => {
    const cell = terminal.buffer.active.getLine(Math.floor(index / 60)).getCell(index % 60);
    const style = [
      cell.getFgColor(),
      cell.getBgColor(),
      cell.isBold(),
      cell.isDim(),
      cell.isUnderline(),
      cell.isInverse(),
    ];
    return `${cell.getChars() || ' '} ${style.map((value) => (value > 0xffffff ? 1 : value))}`;
  });
}

test("tuned frames equal stock Ink's cell for cell", async () => {
  const tunedInk = await loadTunedInk();
  await fc.assert(
    fc.asyncProperty(fc.array(box, { minLength: 1, maxLength: 4 }), async (boxes) => {
      const [tuned, stock] = [
        draw(tunedInk, tunedInk.createElement, boxes),
        draw(stockInk, createElement, boxes),
      ];
      expect(await cells(tuned), JSON.stringify({ tuned, stock })).toEqual(await cells(stock));
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('every character on the fast path is one cell wide, also beside another', () => {
  const narrow = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code)).filter(isAllNarrow);
  expect(narrow.length).toBeGreaterThan(900);
  expect(narrow.filter((character) => stringWidth(`é${character}${character}`) !== 3)).toEqual([]);
  expect(textWidth('\x1b[31m日本\x1b[39m↑')).toBe(5);
});
