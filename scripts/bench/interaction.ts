import { setTimeout as delay } from 'node:timers/promises';
import type { PtyScreen } from '../support/pty-screen.ts';
import { type Bench, forgetAnswers, hasNames, keyToFrame, launch, moveSelection } from './bench.ts';
import { memoryMegabytes } from './process-usage.ts';
import type { Baseline } from './report.ts';
import { median, percentile, sample } from './statistics.ts';

export function reportLatency({ report }: Bench, what: string, times: number[], slack = 1): void {
  report.add(`Key → frame, ${what}`, median(times), { n: 0.4 * slack }, { n: 0.15 * slack });
  report.add(`Key → frame, ${what}, p95`, percentile(times, 0.95), { n: 0.8 * slack }, { n: 0.3 * slack });
}

export async function measureKeys(bench: Bench, screen: PtyScreen, slack = 1): Promise<void> {
  const total = `${bench.paths.length} `;
  reportLatency(bench, 'moving', await moveSelection(screen, 120, total), slack);
  const refreshing: number[] = [];
  for (let round = 0; round < 4; round++) {
    screen.process.write('r');
    refreshing.push(...(await moveSelection(screen, 40, total, 5)));
  }
  reportLatency(bench, 'during a refresh', refreshing, slack);
  await delay(1000);
  await keyToFrame(screen, 'f', (text) => text.includes('Filter:'));
  reportLatency(bench, 'typing a filter', await measureTyping(screen, 'task-01', 'Filter: '), slack);
  await keyToFrame(
    screen,
    '\r\x1b[H',
    (text) => !text.includes('Filter:') && text.includes(` 1 of ${total}`),
  );
}

/** Types a word after `prompt` and erases it, four times. */
export function measureTyping(screen: PtyScreen, word: string, prompt: string): Promise<number[]> {
  return sample(8 * word.length, async (round) => {
    const place = round % (2 * word.length);
    const typed = word.slice(0, place < word.length ? place + 1 : 2 * word.length - place - 1);
    await delay(30);
    return keyToFrame(screen, place < word.length ? word.charAt(place) : '\x7f', (text) =>
      text.includes(`${prompt}${typed} `),
    );
  });
}

/** Moves in the status or the log pane, each of which previews its selection's diff. */
export async function measurePane(
  bench: Bench,
  screen: PtyScreen,
  pane: 'status' | 'log',
  slack = 1,
): Promise<void> {
  screen.process.write(pane === 'status' ? '2' : '3');
  await delay(500);
  reportLatency(bench, `in the ${pane} pane, with its diff`, await moveSelection(screen, 160, ''), slack);
  screen.process.write('1');
  await delay(500);
}

/** From the first frame of a cold start: statuses, history, watches and the radar all have their work to do. */
export async function measureKeysAtStart(bench: Bench, { g }: Baseline): Promise<void> {
  forgetAnswers(bench);
  const screen = launch(bench);
  await screen.waitFor(hasNames);
  const times: number[] = [];
  while (performance.now() - screen.startedAt < 15 * g) {
    times.push(...(await moveSelection(screen, 40, `${bench.paths.length} `)));
    // Long enough for the work that waits for a pause in typing to begin.
    await delay(250);
  }
  reportLatency(bench, 'during a cold start', times);
  await screen.quit();
}

export async function measureMemory({ paths, report }: Bench, screen: PtyScreen): Promise<void> {
  const { pid } = screen.process;
  await moveSelection(screen, 1000, `${paths.length} `, 0);
  const early = memoryMegabytes(pid).peak;
  await moveSelection(screen, 2000, `${paths.length} `, 0);
  const { peak } = memoryMegabytes(pid);
  report.add('Peak memory after 3,000 keys', peak, { fixed: 130 }, { fixed: 90 }, 'MB');
  report.add('Its growth over the last 2,000', peak - early, { fixed: 10 }, { fixed: 2 }, 'MB');
}
