import { appendFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { PtyScreen } from '../support/pty-screen.ts';
import { type Bench, workedOnFile } from './bench.ts';
import { cpuMilliseconds } from './process-usage.ts';
import { sample } from './statistics.ts';

const IDLE_MS = 30_000;
const BUSY_SECONDS = 15;
/** Places in the list: on screen, not selected, and without changes to start with. */
const CLEAN_ROWS = [2, 12, 21, 30, 39];

export async function measureLiveUpdates(
  { sandbox, paths, main, report }: Bench,
  screen: PtyScreen,
): Promise<void> {
  const untilShown = async (
    round: number,
    change: (path: string) => unknown,
    mark: string,
  ): Promise<number> => {
    const path = paths[CLEAN_ROWS[(round >> 1) % CLEAN_ROWS.length] ?? 0] ?? main;
    const row = new RegExp(`^.{0,8}${basename(path)} +${mark}`, 'm');
    await delay(600);
    change(path);
    const start = performance.now();
    return (await screen.waitFor((text) => row.test(text))) - start;
  };
  const edits = await sample(10, (round) =>
    round % 2 === 0
      ? untilShown(round, (path) => sandbox.write(join(path, 'new/folder/file'), ''), '\\?1')
      : untilShown(round, (path) => rmSync(join(path, 'new/folder/file')), 'clean'),
  );
  report.add(
    'An edit in any worktree → on screen, slowest of 10',
    Math.max(...edits),
    { fixed: 1000 },
    { fixed: 200 },
  );
  const stage = (path: string): string => sandbox.git(path, 'add', sandbox.write(join(path, 'staged'), ''));
  const commits = await sample(10, (round) =>
    round % 2 === 0
      ? untilShown(round, stage, '\\+1')
      : untilShown(round, (path) => sandbox.git(path, 'commit', '-m', 'More'), 'clean'),
  );
  report.add(
    'A commit or stage → on screen, slowest of 10',
    Math.max(...commits),
    { fixed: 1000 },
    { fixed: 200 },
  );
}

export async function measureIdle({ report }: Bench, screen: PtyScreen): Promise<void> {
  const bytes = screen.bytesReceived;
  report.add(
    'CPU while idle, with children',
    await cpuShare(screen, () => delay(IDLE_MS)),
    { fixed: 2 },
    { fixed: 0.5 },
    '%',
  );
  report.add('Drawn while idle', screen.bytesReceived - bytes, {}, {}, 'bytes');
}

export async function measureBusy(bench: Bench, screen: PtyScreen): Promise<void> {
  const files = bench.paths.slice(4, 9).map((path) => workedOnFile(bench, path));
  const edit = async (): Promise<void> => {
    for (let round = 0; round < BUSY_SECONDS * files.length; round++) {
      appendFileSync(files[round % files.length] ?? '', `edit ${round}\n`);
      await delay(1000 / files.length);
    }
  };
  bench.report.add(
    'CPU while five worktrees get an edit each second',
    await cpuShare(screen, edit),
    { fixed: 25 },
    { fixed: 10 },
    '%',
  );
}

async function cpuShare({ process: { pid } }: PtyScreen, meanwhile: () => Promise<void>): Promise<number> {
  const [cpu, start] = [cpuMilliseconds(pid), performance.now()];
  await meanwhile();
  return (100 * (cpuMilliseconds(pid) - cpu)) / (performance.now() - start);
}
