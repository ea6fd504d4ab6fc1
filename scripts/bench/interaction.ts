import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { PtyScreen } from '../support/pty-screen.ts';
import { type Bench, keyToFrame, moveSelection } from './bench.ts';
import { cpuMilliseconds, memoryMegabytes } from './process-usage.ts';
import { median, percentile, sample } from './statistics.ts';

const IDLE_MS = 60_000;

export function reportLatency({ report }: Bench, what: string, times: number[], slack = 1): void {
  report.add(`Key → frame, ${what}`, median(times), { n: 0.5 * slack }, { n: 0.2 * slack });
  report.add(`Key → frame, ${what}, p95`, percentile(times, 0.95), { n: slack }, { n: 0.2 * slack });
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

export async function measureLiveUpdates(
  { sandbox, paths, main, report }: Bench,
  screen: PtyScreen,
): Promise<void> {
  const other = paths[2] ?? main;
  const row = (text: string): string => text.split('\n').find((line) => /^.{0,8}task-002/.test(line)) ?? '';
  const untilShown = async (change: () => unknown, shows: (text: string) => boolean): Promise<number> => {
    change();
    const start = performance.now();
    return (await screen.waitFor((text) => shows(text))) - start;
  };
  const gitChanges = await sample(10, async (round) => {
    await delay(300);
    if (round % 2 === 1)
      return untilShown(
        () => sandbox.git(other, 'commit', '-m', 'More'),
        (text) => row(text).includes(`↑${3 + (round >> 1)}↓`),
      );
    sandbox.write(join(other, `staged-${round}`), '');
    return untilShown(
      () => sandbox.git(other, 'add', '.'),
      (text) => row(text).includes('+1'),
    );
  });
  report.add(
    'A commit or stage → on screen, slowest of 10',
    Math.max(...gitChanges),
    { fixed: 1000 },
    { fixed: 200 },
  );
  const file = join(main, 'just-edited');
  const edits = await sample(6, async (round) => {
    await delay(round * 130);
    const isAdding = round % 2 === 0;
    return untilShown(
      () => (isAdding ? sandbox.write(file, '') : rmSync(file)),
      (text) => text.includes('just-edited') === isAdding,
    );
  });
  report.add('A file edit → on screen, slowest of 6', Math.max(...edits), { fixed: 2500 }, { fixed: 300 });
}

export async function measureIdle({ report }: Bench, screen: PtyScreen): Promise<void> {
  const { pid } = screen.process;
  const [cpu, bytes] = [cpuMilliseconds(pid), screen.bytesReceived];
  await delay(IDLE_MS);
  report.add(
    'Idle CPU over 60 s, with children',
    (100 * (cpuMilliseconds(pid) - cpu)) / IDLE_MS,
    { fixed: 4 },
    { fixed: 1 },
    '%',
  );
  report.add('Drawn while idle', screen.bytesReceived - bytes, {}, {}, 'bytes');
}

export async function measureMemory({ paths, report }: Bench, screen: PtyScreen): Promise<void> {
  const { pid } = screen.process;
  await moveSelection(screen, 2000, `${paths.length} `, 0);
  const early = memoryMegabytes(pid).peak;
  await moveSelection(screen, 8000, `${paths.length} `, 0);
  const { peak } = memoryMegabytes(pid);
  report.add('Peak memory after 10,000 keys', peak, { fixed: 120 }, { fixed: 80 }, 'MB');
  report.add('Its growth over the last 8,000', peak - early, { fixed: 10 }, { fixed: 2 }, 'MB');
}
