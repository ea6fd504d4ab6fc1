import { cpus } from 'node:os';
import { Sandbox } from '../support/sandbox.ts';
import { type Bench, launchAndSettle, measureBaseline } from './bench.ts';
import { measureIdle, measureKeys, measureLiveUpdates, measureMemory } from './interaction.ts';
import { longConfig } from './long-config.ts';
import { Report } from './report.ts';
import { buildRepository } from './repository.ts';
import { measureCommands, measureEveryStatus, measureFirstFrame } from './start-up.ts';

const named = process.argv.slice(2);
const wants = (part: string): boolean => named.length === 0 || named.includes(part);

const sandbox = new Sandbox();
const report = new Report();
try {
  console.log(
    `Node ${process.version}, ${sandbox.git(sandbox.root, '--version')}, ${cpus().length} × ${cpus()[0]?.model}`,
  );
  const bench: Bench = {
    sandbox,
    report,
    ...(await buildRepository(sandbox, 'usual', { files: 5000, commits: 300, worktrees: 50 })),
  };
  sandbox.write(`${sandbox.home}/.config/lwt/config.yaml`, longConfig());
  report.section('50 worktrees of 5,000 files', await measureBaseline(bench));
  if (wants('start')) {
    await measureFirstFrame(bench);
    await measureEveryStatus(bench);
  }
  const screen = await launchAndSettle(bench);
  if (wants('idle')) await measureIdle(bench, screen);
  if (wants('keys')) await measureKeys(bench, screen);
  if (wants('live')) await measureLiveUpdates(bench, screen);
  if (wants('memory')) await measureMemory(bench, screen);
  await screen.quit();
  if (wants('commands')) await measureCommands(bench);
} finally {
  sandbox.remove();
}
process.exit(report.hasMiss ? 1 : 0);
