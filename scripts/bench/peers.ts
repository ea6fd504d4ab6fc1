import { dirname } from 'node:path';
import { findProgram } from '../../src/system/find-program.ts';
import type { Bench } from './bench.ts';
import { medianTime } from './statistics.ts';

const GIT_LOOP = `git worktree list --porcelain | sed -n 's/^worktree //p' | while read -r path; do
  git -C "$path" status --short; git -C "$path" rev-list --left-right --count "$0...HEAD"; done`;

/** How long each tool takes to list the worktrees. A peer that is not on the PATH is left out. */
export async function measurePeers({ sandbox, main, paths, report }: Bench): Promise<void> {
  const compare = async (title: string, program: string, ...args: string[]): Promise<void> =>
    report.compare(title, await medianTime(3, () => sandbox.run(program, args, { cwd: main })));
  const base = sandbox.git(main, 'branch', '--show-current');
  await compare('A shell loop of `git status` and `git rev-list`', 'sh', '-c', GIT_LOOP, base);
  if (findProgram('branchlet')) await compare('`branchlet list --json`', 'branchlet', 'list', '--json');
  if (!findProgram('wt')) return;
  // It lists only what is in a folder of its own, so everything moves there.
  sandbox.run('wt', ['new', 'probe'], { cwd: main });
  const probe = sandbox.git(main, 'for-each-ref', '--format=%(worktreepath)', 'refs/heads/probe');
  for (const path of paths.slice(1)) sandbox.git(main, 'worktree', 'move', path, dirname(probe));
  await compare("agent-worktree's `wt ls`", 'wt', 'ls');
}
