import { cpus } from 'node:os';
import { Sandbox } from '../support/sandbox.ts';
import { type Bench, launchAndSettle, measureBaseline } from './bench.ts';
import { measureIdle, measureKeys, measureLiveUpdates, measureMemory, measurePane } from './interaction.ts';
import { longConfig } from './long-config.ts';
import { measurePeers } from './peers.ts';
import { Report } from './report.ts';
import { buildRepository } from './repository.ts';
import { measureLargeRepository, measureManyWorktrees } from './scale.ts';
import { measureCommands, measureEveryStatus, measureFirstFrame, measureRadar } from './start-up.ts';

const USUAL = { files: 5000, commits: 300, worktrees: 50, overlaps: 10 };
const USUAL_PARTS = ['start', 'idle', 'keys', 'live', 'memory', 'commands', 'radar', 'peers'];

const named = process.argv.slice(2);
const wants = (part: string): boolean => named.length === 0 || named.includes(part);

const sandbox = new Sandbox();
const report = new Report();
try {
  console.log(
    `Node ${process.version}, ${sandbox.git(sandbox.root, '--version')}, ${cpus().length} × ${cpus()[0]?.model}`,
  );
  sandbox.write(`${sandbox.home}/.config/lwt/config.yaml`, longConfig());
  if (USUAL_PARTS.some(wants)) await measureUsual();
  if (wants('many')) await measureManyWorktrees(sandbox, report);
  if (wants('large')) await measureLargeRepository(sandbox, report);
} finally {
  sandbox.remove();
}
process.exit(report.hasMiss ? 1 : 0);

async function measureUsual(): Promise<void> {
  const bench: Bench = { sandbox, report, ...(await buildRepository(sandbox, 'usual', USUAL)) };
  report.section('50 worktrees of 5,000 files', await measureBaseline(bench));
  if (wants('start')) {
    await measureFirstFrame(bench);
    await measureEveryStatus(bench);
  }
  if (wants('commands')) await measureCommands(bench);
  if (wants('radar')) await measureRadar(bench, USUAL.overlaps);
  const screen = await launchAndSettle(bench);
  if (wants('idle')) await measureIdle(bench, screen);
  if (wants('keys')) {
    await measureKeys(bench, screen);
    await measurePane(bench, screen, 'log');
  }
  if (wants('live')) await measureLiveUpdates(bench, screen);
  if (wants('memory')) await measureMemory(bench, screen);
  await screen.quit();
  if (wants('peers')) await measurePeers(bench);
}
