import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Bench, hasNames, keyToFrame, launch } from './bench.ts';
import { reportLatency } from './interaction.ts';
import { sample } from './statistics.ts';

const LINES = 20_000;

/** Every line that comes into view is new, and has to be given its syntax colours. */
export async function measureLongDiff(bench: Bench): Promise<void> {
  const file = join(bench.main, 'long-diff.ts');
  const line = (n: number): string =>
    `export const total${n} = items.filter((item) => item.price > ${n}).join("x"); // why\n`;
  writeFileSync(file, Array.from({ length: LINES }, (_, n) => line(n)).join(''));
  const screen = launch(bench);
  await screen.waitFor((text) => hasNames(text) && text.includes('long-diff.ts'));
  await delay(5000);
  const position = (text: string): string | undefined =>
    new RegExp(` (\\d+) of ${LINES + 2} `).exec(text)?.[1];
  await keyToFrame(screen, '2\r', (text) => position(text) !== undefined);
  for (const [what, key] of [
    ['by line', 'j'],
    ['by page', '\x1b[6~'],
  ] as const) {
    const times = await sample(150, async () => {
      const before = position(screen.text());
      await delay(30);
      return keyToFrame(screen, key, (text) => position(text) !== before);
    });
    reportLatency(bench, `${what} in a diff of 20,000 lines`, times);
  }
  screen.process.write('q');
  await screen.quit();
  rmSync(file);
}
