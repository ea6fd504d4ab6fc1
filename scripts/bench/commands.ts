import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, forgetAnswers, timeBesideN, workedOnFile } from './bench.ts';
import type { TimeBesideN } from './report.ts';
import { medianTime, wallTime } from './statistics.ts';

export async function measureCommands(bench: Bench): Promise<void> {
  const { sandbox, main, report } = bench;
  const time = (args: string[], input?: string): Promise<TimeBesideN> =>
    timeBesideN(bench, () => wallTime(() => sandbox.run('lwt', args, { cwd: main, input })));
  report.addBeside('`lwt --version`', await time(['--version']), { n: 2 }, { n: 1.3 });
  for (const [what, ...args] of [
    ['`lwt switch NAME`', 'switch', 'task-001'],
    ['A completion', '__complete', 'switch', 'task'],
    ['`lwt status --format`', 'status', '--format', '{branch} {changes}'],
  ] as const)
    report.addBeside(what, await time(args), { n: 3 }, { n: 2 });
  const event = JSON.stringify({ hook_event_name: 'PreToolUse', session_id: 'bench', cwd: main });
  report.addBeside(
    "An agent's status hook",
    await time(['agent', 'hook', 'claude'], event),
    { n: 2 },
    { n: 1.3 },
  );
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
