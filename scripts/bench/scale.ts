import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Sandbox } from '../support/sandbox.ts';
import { forgetAnswers, keyToFrame, launchAndSettle, measureBaseline } from './bench.ts';
import { measureKeys, measurePane, measureTyping, reportLatency } from './interaction.ts';
import { measureIdle } from './live.ts';
import { memoryMegabytes } from './process-usage.ts';
import type { Report } from './report.ts';
import { buildRepository, filePath } from './repository.ts';
import { measureFirstFrame } from './start-up.ts';
import { medianTime } from './statistics.ts';

/** At ten times the size, the first frame and keys may take twice as long. */
const SLACK = 2;

export async function measureManyWorktrees(sandbox: Sandbox, report: Report): Promise<void> {
  const shape = { files: 500, commits: 300, worktrees: 500, overlaps: 10 };
  const bench = { sandbox, report, ...(await buildRepository(sandbox, 'many', shape)) };
  const baseline = await measureBaseline(bench);
  report.section('500 worktrees of 500 files', baseline);
  await measureFirstFrame(bench, SLACK);
  const time = (...args: string[]): Promise<number> =>
    medianTime(
      3,
      () => spawnSync('lwt', args, { cwd: bench.main, env: sandbox.env }),
      () => forgetAnswers(bench),
    );
  for (const command of ['list --json', 'conflicts', 'prune --dry-run'])
    report.compare(`\`lwt ${command}\`, cold`, await time(...command.split(' ')));
  const screen = await launchAndSettle(bench, 15 * baseline.g);
  await measureIdle(bench, screen);
  await measureKeys(bench, screen, SLACK);
  report.add(
    'Peak memory',
    memoryMegabytes(screen.process.pid).peak,
    { fixed: 130 * SLACK },
    { fixed: 130 },
    'MB',
  );
  await screen.quit();
}

export async function measureLargeRepository(sandbox: Sandbox, report: Report): Promise<void> {
  const shape = { files: 50_000, commits: 100_000, worktrees: 2 };
  const bench = { sandbox, report, ...(await buildRepository(sandbox, 'large', shape)) };
  const { main } = bench;
  for (let index = 0; index < shape.files; index++) sandbox.write(join(main, filePath(index)), 'edited\n');
  const branches = Array.from({ length: 5000 }, (_, index) => `create refs/heads/topic-${index} main\n`);
  sandbox.run('git', ['update-ref', '--stdin'], { cwd: main, input: branches.join('') });
  sandbox.git(main, 'pack-refs', '--all');
  report.section('50,000 changed files, 100,000 commits, 5,000 branches', await measureBaseline(bench));
  await measureFirstFrame(bench, SLACK);
  const screen = await launchAndSettle(bench);
  await measurePane(bench, screen, 'status', SLACK);
  await measurePane(bench, screen, 'log', SLACK);
  screen.process.write(':Stack the branch\r');
  await screen.waitFor((text) => text.includes('topic-'));
  reportLatency(bench, 'typing in the branch picker', await measureTyping(screen, 'topic-49', '> '), SLACK);
  await keyToFrame(screen, '\x1b', (text) => !text.includes('topic-'));
  await screen.quit();
}
