import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Sandbox } from '../support/sandbox.ts';
import { measureWarning, measureWithAgents } from './agents.ts';
import { type Bench, forgetAnswers, launchAndSettle, measureBaseline } from './bench.ts';
import { measureCommands, measureList, measureRadar } from './commands.ts';
import { measureKeys, measureKeysAtStart, measureMemory, measurePane } from './interaction.ts';
import { measureBusy, measureIdle, measureLiveUpdates } from './live.ts';
import { longConfig } from './long-config.ts';
import { measureLongDiff } from './long-diff.ts';
import { measurePeers } from './peers.ts';
import { Report } from './report.ts';
import { type BenchRepository, buildRepository, copyRepository } from './repository.ts';
import { measureLargeRepository, measureManyWorktrees } from './scale.ts';
import { measureEveryStatus, measureFirstFrame } from './start-up.ts';

const USUAL = { files: 5000, commits: 300, worktrees: 50 };
const SHAPES = {
  plain: { ...USUAL, overlaps: 10 },
  real: { ...USUAL, hasLongHistory: true },
  hot: { ...USUAL, hasHotFile: true },
};
const PARTS = [
  'start',
  'commands',
  'list',
  'radar',
  'idle',
  'keys',
  'diff',
  'live',
  'memory',
  'agents',
  'peers',
];
const REPOSITORIES = [...Object.keys(SHAPES), 'many', 'large'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repo: { type: 'string' }, topics: { type: 'string' } },
});
const unknown = positionals.find((name) => ![...PARTS, ...REPOSITORIES].includes(name));
if (unknown) {
  console.error(
    `${unknown} is neither a part (${PARTS.join(', ')}) nor a repository (${REPOSITORIES.join(', ')}).`,
  );
  process.exit(2);
}
const isNamed = (name: string): boolean => positionals.includes(name);
const wants = (part: string): boolean => isNamed(part) || !PARTS.some(isNamed);
const builds = (name: string): boolean => isNamed(name) || !(values.repo || REPOSITORIES.some(isNamed));

const sandbox = new Sandbox();
const report = new Report();
try {
  console.log(
    `Node ${process.version}, ${sandbox.git(sandbox.root, '--version')}, ${cpus().length} × ${cpus()[0]?.model}`,
  );
  sandbox.write(`${sandbox.home}/.config/lwt/config.yaml`, longConfig());
  if (values.repo)
    await measure(values.repo, await copyRepository(sandbox, resolve(values.repo), values.topics));
  for (const [name, shape] of Object.entries(SHAPES))
    if (builds(name)) await measure(name, await buildRepository(sandbox, name, shape));
  if (builds('many')) await measureManyWorktrees(sandbox, report);
  if (builds('large')) await measureLargeRepository(sandbox, report);
} finally {
  sandbox.remove();
}
process.exit(report.hasMiss ? 1 : 0);

async function measure(title: string, repository: BenchRepository): Promise<void> {
  const bench: Bench = { sandbox, report, ...repository };
  const baseline = await measureBaseline(bench);
  report.section(`${title}: ${bench.paths.length} worktrees`, baseline);
  if (wants('start')) {
    await measureFirstFrame(bench);
    await measureEveryStatus(bench);
  }
  if (wants('commands')) {
    await measureCommands(bench);
    await measureWarning(bench);
  }
  if (wants('list')) await measureList(bench);
  if (wants('radar')) await measureRadar(bench);
  if (wants('keys')) await measureKeysAtStart(bench, baseline);
  if (['idle', 'keys', 'live', 'memory'].some(wants)) {
    forgetAnswers(bench);
    const screen = await launchAndSettle(bench, 15 * baseline.g);
    if (wants('idle')) await measureIdle(bench, screen);
    if (wants('keys')) {
      await measureKeys(bench, screen);
      await measurePane(bench, screen, 'log');
    }
    if (wants('live')) {
      await measureLiveUpdates(bench, screen);
      await measureBusy(bench, screen);
    }
    if (wants('memory')) await measureMemory(bench, screen);
    await screen.quit();
  }
  if (wants('diff')) await measureLongDiff(bench);
  if (wants('agents')) await measureWithAgents(bench, baseline);
  // Last, as it may move the worktrees.
  if (wants('peers')) await measurePeers(bench);
  rmSync(dirname(bench.main), { recursive: true });
}
