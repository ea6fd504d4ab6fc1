import { readBranches } from '../git/branches.ts';
import type { Worktree } from '../git/worktrees.ts';
import { type DefaultBranch, findDefaultBranch } from './default-branch.ts';
import type { Workspace } from './workspace.ts';

/** The branch that a worktree's work is meant for. */
export async function baseOf({ repository }: Workspace, _worktree: Worktree): Promise<DefaultBranch | null> {
  return findDefaultBranch(repository, await readBranches(repository));
}
