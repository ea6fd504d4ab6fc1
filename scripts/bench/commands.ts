import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, forgetAnswers, workedOnFile } from './bench.ts';
import { medianTime } from './statistics.ts';

export async function measureCommands({ sandbox, main, report }: Bench): Promise<void> {
  const time = (...args: string[]): Promise<number> =>
    medianTime(21, () => sandbox.run('lwt', args, { cwd: main }));
  report.add('`lwt --version`', await time('--version'), { n: 2 }, { n: 1.3 });
  report.add('`lwt switch NAME`', await time('switch', 'task-001'), { n: 3 }, { n: 2 });
  report.add('A completion', await time('__complete', 'switch', 'task'), { n: 3 }, { n: 2 });
  report.add(
    '`lwt status --format`',
    await time('status', '--format', '{branch} {changes}'),
    { n: 3 },
    { n: 2 },
  );
  const input = JSON.stringify({ hook_event_name: 'PreToolUse', session_id: 'bench', cwd: main });
  const hook = await medianTime(21, () => sandbox.run('lwt', ['agent', 'hook', 'claude'], { input }));
  report.add("An agent's status hook", hook, { n: 2 }, { n: 1.3 });
}

export async function measureList(bench: Bench): Promise<void> {
  const { sandbox, main, report } = bench;
  const list = (): unknown => sandbox.run('lwt', ['list', '--json'], { cwd: main });
  report.add(
    '`lwt list --json`, nothing changed',
    await medianTime(7, list),
    { n: 2, g: 1.3 },
    { n: 1, g: 1 },
  );
  report.add('The same, cold', await medianTime(5, list, () => forgetAnswers(bench)), { g: 3 }, { g: 1.5 });
  report.add(
    'The same, after the default branch moved',
    await medianTime(5, list, () => moveDefaultBranch(bench)),
    { g: 3 },
    { g: 1.5 },
  );
}

export async function measureRadar(bench: Bench): Promise<void> {
  const { sandbox, main, paths, report } = bench;
  let pairs = 0;
  const scan = (): void => {
    const { stdout, stderr, status } = spawnSync('lwt', ['conflicts', '--json'], {
      cwd: main,
      env: sandbox.env,
      maxBuffer: 2 ** 30,
    });
    if (status !== 0 && status !== 3) throw new Error(`lwt conflicts exited with ${status}: ${stderr}`);
    pairs = (JSON.parse(String(stdout)) as unknown[]).length;
  };
  const cold = await medianTime(3, scan, () => forgetAnswers(bench));
  report.add(`\`lwt conflicts\`, cold; it finds ${pairs} pairs`, cold, { g: 5 }, { g: 2.5 });
  report.add(
    'The same, after the default branch moved',
    await medianTime(3, scan, () => moveDefaultBranch(bench)),
    { g: 4 },
    { g: 2 },
  );
  const file = workedOnFile(bench, paths[1] ?? main);
  report.add(
    'The same, after one edit',
    await medianTime(5, scan, () => appendFileSync(file, 'edited\n')),
    { g: 2 },
    { g: 1.2 },
  );
}

function moveDefaultBranch({ sandbox, main }: Bench): void {
  appendFileSync(join(main, 'MOVED'), 'again\n');
  sandbox.git(main, 'add', 'MOVED');
  sandbox.git(main, 'commit', '-m', 'Move on');
}
