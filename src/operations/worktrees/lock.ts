import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { setLock } from '../journal/worktree-steps.ts';
import type { Workspace } from '../repository/workspace.ts';

/** A reason, even an empty one, locks; null unlocks. */
export function lockWorktree(stale: Workspace, seen: Worktree, reason: string | null): Promise<void> {
  const kind = reason === null ? 'unlock' : 'lock';
  return transact(stale, kind, `${kind} ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    if (worktree.isMain)
      throw new LwtError('refused', 'The main worktree has no lock', {
        hint: 'It can never be removed anyway.',
      });
    if (worktree.lockReason !== reason) setLock(journal, worktree, reason);
  });
}
