import { type Branches, branchRef } from '../../git/branches.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';

/** What a worktree's status depends on, apart from its files. */
export function statusStamp(worktree: Worktree, branches: Branches): string {
  const { head, path, isMissing } = worktree;
  const branch = branchOf(worktree);
  const upstreamRef = branches.get(branchRef(branch ?? ''))?.upstreamRef;
  return [head, branch, path, isMissing, upstreamRef, branches.get(upstreamRef ?? '')?.commit].join();
}

/** Stands for the tips of all remote branches; empty when there are none. */
export function remoteStamp(branches: Branches): string {
  let sum = 0;
  for (const { isRemote, commit } of branches.values())
    if (isRemote) sum += Number.parseInt(commit.slice(0, 8), 16) + 1;
  return sum ? String(sum) : '';
}
