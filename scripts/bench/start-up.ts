import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, hasEveryStatus, hasNames, launch } from './bench.ts';
import { median, medianTime, sample } from './statistics.ts';

export async function measureFirstFrame(bench: Bench, slack = 1): Promise<void> {
  const times = await sample(16, async () => {
    const screen = launch(bench);
    const shownAt = await screen.waitFor(hasNames);
    await screen.quit();
    return shownAt - screen.startedAt;
  });
  bench.report.add('Start → names on screen', median(times.slice(1)), { n: 5 * slack }, { n: 2 * slack });
}

export async function measureEveryStatus(bench: Bench): Promise<void> {
  const times = await sample(8, async () => {
    const screen = launch(bench);
    const knownAt = await screen.waitFor(hasEveryStatus);
    await screen.quit();
    return knownAt - screen.startedAt;
  });
  bench.report.add("Start → every row's status", median(times.slice(1)), { n: 5, g: 1.5 }, { n: 2, g: 1 });
}

export async function measureCommands({ sandbox, main, report }: Bench): Promise<void> {
  const time = (times: number, ...args: string[]): Promise<number> =>
    medianTime(times, () => sandbox.run('lwt', args, { cwd: main }));
  report.add('`lwt list --json`', await time(7, 'list', '--json'), { n: 2, g: 1.3 }, { n: 1, g: 1 });
  report.add('`lwt --version`', await time(21, '--version'), { n: 2 }, { n: 1.3 });
  report.add('`lwt switch NAME`', await time(21, 'switch', 'task-001'), { n: 3 }, { n: 2 });
  report.add('A completion', await time(21, '__complete', 'switch', 'task'), { n: 3 }, { n: 2 });
  const input = JSON.stringify({ hook_event_name: 'PreToolUse', session_id: 'bench', cwd: main });
  const hook = await medianTime(21, () => sandbox.run('lwt', ['agent', 'hook', 'claude'], { input }));
  report.add("An agent's status hook", hook, { n: 2 }, { n: 1.3 });
}

export async function measureRadar({ sandbox, main, report }: Bench, pairs: number): Promise<void> {
  const scan = (): void => {
    const { stdout } = spawnSync('lwt', ['conflicts', '--json'], { cwd: main, env: sandbox.env });
    const found = (JSON.parse(String(stdout)) as unknown[]).length;
    if (found !== pairs) throw new Error(`The radar found ${found} pairs instead of ${pairs}`);
  };
  const cold = await medianTime(5, () => {
    rmSync(join(main, '.git/lwt/cache/conflicts.json'), { force: true });
    scan();
  });
  report.add(`\`lwt conflicts\`, ${pairs} overlapping pairs, cold`, cold, { g: 6 }, { g: 3 });
  report.add('The same, unchanged', await medianTime(5, scan), { g: 2.5 }, { g: 1.3 });
}
