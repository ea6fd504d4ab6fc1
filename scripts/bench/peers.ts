import { findProgram } from '../../src/system/find-program.ts';
import type { Bench } from './bench.ts';
import { medianTime } from './statistics.ts';

const GIT_LOOP = `git worktree list --porcelain | sed -n 's/^worktree //p' | while read -r path; do
  git -C "$path" status --short; git -C "$path" rev-list --left-right --count main...HEAD; done`;

/** How long each tool takes to list the worktrees. A peer that is not on the PATH is left out. */
export async function measurePeers({ sandbox, main, report }: Bench): Promise<void> {
  const tools: [title: string, program: string, ...args: string[]][] = [
    ['A shell loop of `git status` and `git rev-list`', 'sh', '-c', GIT_LOOP],
    ['`branchlet list --json`', 'branchlet', 'list', '--json'],
    ["agent-worktree's `wt ls`", 'wt', 'ls'],
  ];
  for (const [title, program, ...args] of tools.filter(([, program]) => findProgram(program)))
    report.compare(title, await medianTime(3, () => sandbox.run(program, args, { cwd: main })));
}
