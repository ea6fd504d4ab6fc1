import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { PtyScreen } from '../support/pty-screen.ts';
import type { Sandbox } from '../support/sandbox.ts';
import type { Baseline, Report, TimeBesideN } from './report.ts';
import type { BenchRepository } from './repository.ts';
import { median, medianTime, sample, wallTime } from './statistics.ts';

export interface Bench extends BenchRepository {
  sandbox: Sandbox;
  report: Report;
}

export async function measureBaseline({ sandbox, paths }: Bench): Promise<Baseline> {
  const status = 'git --no-optional-locks -C {} status --porcelain=v2 --branch'.split(' ');
  return {
    n: await medianTime(31, () => sandbox.run('node', ['-e', '0'])),
    g: await medianTime(7, () =>
      sandbox.run('xargs', ['-P4', '-I{}', ...status], { input: paths.join('\n') }),
    ),
  };
}

/** A shared machine's speed drifts by half within seconds, so a short figure takes turns with `node -e 0`. */
export async function timeBesideN(
  { sandbox }: Bench,
  measure: () => number | Promise<number>,
): Promise<TimeBesideN> {
  await measure();
  const baselines: number[] = [];
  const times = await sample(31, () => {
    baselines.push(wallTime(() => sandbox.run('node', ['-e', '0'])));
    return measure();
  });
  return { ms: median(times), n: median(baselines) };
}

export function forgetAnswers({ main }: Bench): void {
  rmSync(join(main, '.git/lwt/cache'), { recursive: true, force: true });
}

/** A file that the worktree's last commit changed. */
export function workedOnFile({ sandbox }: Bench, path: string): string {
  const changed = sandbox.git(path, 'diff', '-z', '--name-only', '--diff-filter=AM', 'HEAD^', 'HEAD');
  return join(path, changed.split('\0')[0] || 'edited');
}

export function launch({ sandbox, main }: Bench): PtyScreen {
  const env = { ...sandbox.env, COLORTERM: 'truecolor' };
  return new PtyScreen('lwt', [], { cwd: main, env, columns: 200, rows: 50, background: '0000/0000/0000' });
}

export function hasNames(screen: string): boolean {
  return screen.includes('task-001');
}

/** The header counts the worktrees whose status is not known yet. */
export function hasEveryStatus(screen: string): boolean {
  return hasNames(screen) && !screen.includes('reading');
}

export async function launchAndSettle(bench: Bench, untilMs = 0): Promise<PtyScreen> {
  const screen = launch(bench);
  await screen.waitFor(hasEveryStatus);
  await delay(Math.max(3000, screen.startedAt + untilMs - performance.now()));
  return screen;
}

export async function keyToFrame(
  screen: PtyScreen,
  key: string,
  shows: (text: string) => boolean,
): Promise<number> {
  const start = performance.now();
  screen.process.write(key);
  return (await screen.waitFor((text) => shows(text))) - start;
}

/** Walks down and up the first rows of the focused list, at the pace of a held key. */
export function moveSelection(
  screen: PtyScreen,
  times: number,
  total: string,
  pauseMs = 30,
): Promise<number[]> {
  return sample(times, async (round) => {
    const isGoingDown = round % 40 < 20;
    const position = isGoingDown ? (round % 40) + 2 : 40 - (round % 40);
    const took = await keyToFrame(screen, isGoingDown ? 'j' : 'k', (text) =>
      text.includes(` ${position} of ${total}`),
    );
    await delay(pauseMs);
    return took;
  });
}
