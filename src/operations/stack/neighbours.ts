import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import { requireBranch } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from './base-of.ts';
import { childrenOf } from './stack.ts';

export type Relative = 'parent' | 'child';

/** The worktrees one step down or up a stack. Below the bottom branch is the default branch. Never empty. */
export async function stackNeighbours(
  workspace: Workspace,
  worktree: Worktree,
  relative: Relative,
): Promise<[Worktree, ...Worktree[]]> {
  const branch = requireBranch(worktree);
  const names =
    relative === 'child'
      ? childrenOf(workspace.repository.gitConfig, branch)
      : [(await baseOf(workspace, worktree))?.name ?? ''];
  const [first, ...more] = names.flatMap((name) =>
    name === branch ? [] : (holderOf(workspace.worktrees, name) ?? []),
  );
  if (first) return [first, ...more];
  throw new LwtError('not_found', `${branch} has no ${relative} with a worktree`, {
    hint: advice('show-stack'),
  });
}
