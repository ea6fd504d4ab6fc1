import { branchRef, readBranches } from '../../git/branches.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { type DefaultBranch, findDefaultBranch } from '../repository/default-branch.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { ancestorsOf } from './stack.ts';

/** The branch that a worktree's work is meant for: its stack parent, or else the default branch. */
export async function baseOf(
  { repository }: OpenedRepository,
  worktree: Worktree,
): Promise<DefaultBranch | null> {
  const branches = await readBranches(repository);
  const parent = ancestorsOf(repository.gitConfig, branchOf(worktree) ?? '')
    .map((name) => branches.get(branchRef(name)))
    .find(Boolean);
  return parent
    ? { name: parent.name, ref: parent.ref, commit: parent.commit, upstreamCommit: null }
    : findDefaultBranch(repository, branches);
}
