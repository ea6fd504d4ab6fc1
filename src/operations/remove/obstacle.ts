import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import { type Worktree, worktreeInside } from '../../git/worktrees.ts';
import { findMainWorktree } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';

/** Why no flag can let a worktree be taken from its place. The reason is a clause that follows its name. */
export function removalObstacle(
  workspace: Workspace,
  worktree: Worktree,
): { reason: string; hint: string } | undefined {
  const { repository, worktrees } = workspace;
  const hint = 'Choose another one.';
  if (worktree.isMain || (!worktree.isMissing && isInside(worktree.path, repository.commonDir)))
    return { reason: 'is the main worktree', hint };
  if (repository.isBare && worktree.id === findMainWorktree(workspace)?.id)
    return { reason: "is the default branch's worktree", hint };
  if (worktree.lockReason !== null)
    return {
      reason: `is locked${worktree.lockReason && `: ${worktree.lockReason}`}`,
      hint: advice('unlock', worktree.label),
    };
  const inner = worktree.isMissing ? undefined : worktreeInside(worktrees, worktree);
  return inner && { reason: `holds the worktree ${inner.label}`, hint: 'Move or delete that one first.' };
}

export function requireRemovable(workspace: Workspace, worktree: Worktree): void {
  const obstacle = removalObstacle(workspace, worktree);
  if (obstacle)
    throw new LwtError('refused', `${worktree.label} ${obstacle.reason}`, { hint: obstacle.hint });
}
