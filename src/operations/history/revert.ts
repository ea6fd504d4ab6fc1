import { LwtError } from '../../base/errors.ts';
import { emptyTree } from '../../git/merge-in-memory.ts';
import { changesNothing, DEEPEN, isShallow, predictMerge, requireClean } from '../../git/predict.ts';
import { readRef } from '../../git/refs.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { withChangesSetAside } from '../changes/set-aside.ts';
import type { GitPlan } from '../journal/git-step.ts';
import { letGitWrite } from '../journal/git-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { checkWayIsClear, requireAtRest } from '../worktrees/way-is-clear.ts';
/** Adds a commit that takes another back. A conflict changes nothing. A merge commit is taken back to its first parent. */
export function revertCommit(stale: Workspace, seen: Worktree, id: string, ui: Ui): Promise<void> {
  const short = id.slice(0, 7);
  return transact(stale, 'revert', `revert ${short} in ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    requireAtRest(worktree);
    const parent = await readRef(worktree, `${id}^`);
    if (!parent && isShallow(workspace.repository))
      throw new LwtError('refused', `This shallow clone lacks the commit before ${short}`, { hint: DEEPEN });
    const [what, head] = [`Reverting ${short}`, worktree.head ?? id];
    const predicted = await predictMerge(worktree, head, parent ?? (await emptyTree(worktree)), id);
    const { trees } = requireClean(predicted, what, 'Nothing was changed. A later commit depends on it.');
    if (await changesNothing(worktree, head, predicted))
      throw new LwtError('refused', `${worktree.label} has none of the changes of ${short}`);
    const flags = (await readRef(worktree, `${id}^2`)) ? ['--mainline', '1'] : [];
    const plan: GitPlan = {
      action: 'revert',
      what,
      trees,
      targets: [id],
      run: (git) => git(['revert', '--no-edit', ...flags, id]),
    };
    await checkWayIsClear(worktree, head, trees);
    await withChangesSetAside(journal, worktree, 'staged', () => letGitWrite(journal, worktree, plan, ui));
  });
}
