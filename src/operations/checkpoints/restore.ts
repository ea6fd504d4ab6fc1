import { join } from 'node:path';
import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import { countDivergence } from '../../git/ancestry.ts';
import { pathsBetween } from '../../git/index-entries.ts';
import { restorePackedObjects } from '../../git/kept-objects.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { isWorking } from '../../storage/agent-records.ts';
import type { Checkpoint } from '../../storage/checkpoints.ts';
import { agentsAsSeen } from '../agents/look.ts';
import { resetFiles } from '../changes/set-aside.ts';
import { putFilesFromTree } from '../changes/take.ts';
import { plainFilePaths } from '../create/carry-changes.ts';
import { moveBranchTo } from '../history/reset.ts';
import { fingerprintsOf } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { setBase } from '../stack/reparent.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';

/**
 * Puts a worktree's files back as they were, and its branch too if it is still on the same one. What it has now goes
 * to the trash, so undo brings that back. Ignored files stay.
 */
export async function restoreCheckpoint(
  stale: Workspace,
  seen: Worktree,
  checkpoint: Checkpoint,
  isForced: boolean,
  ui: Ui,
): Promise<void> {
  const working = (await agentsAsSeen(stale.worktrees)).find(
    (agent) => agent.worktreeId === seen.id && isWorking(agent),
  );
  if (working && !isForced)
    throw new LwtError('refused', `${working.agent} is ${working.state} in ${seen.label}`, {
      hint: 'Interrupt it first, or let it finish.',
    });
  await transact(
    stale,
    'checkpoint',
    `go back to checkpoint ${checkpoint.number} in ${seen.label}`,
    async (journal, workspace) => {
      const worktree = sameWorktree(workspace, seen);
      requireAtRest(worktree);
      restorePackedObjects(workspace.repository, join(checkpoint.folder, 'pack'));
      const { branch, label } = worktree;
      const isSameBranch = branch === checkpoint.branch;
      const head = isSameBranch ? checkpoint.head : (worktree.head ?? '');
      if (!isSameBranch) ui.notice(`${label} is on another branch now, so only its files go back.`);
      const { ahead } = await countDivergence(worktree, head, worktree.head ?? head);
      const leaving = `${ahead === 1 ? '1 commit' : `${ahead} commits`} off ${branch ?? label}`;
      if (ahead > 0 && !isForced && branch && (await lastingBranches(workspace))(branch))
        throw new LwtError('refused', `Going back would take ${leaving}, where others' work lands`, {
          hint: advice('force-checkpoint'),
        });
      if (ahead > 0) ui.notice(`This takes ${leaving}.`);
      // An earlier `.gitignore` may be in force, by which these look like new work.
      const files = (await readStatus(worktree.path)).files.filter(
        ({ path, unstaged }) => unstaged !== '?' || !checkpoint.ignored.some((each) => isInside(each, path)),
      );
      const changed = plainFilePaths(worktree, files, ui);
      if (changed.length > 0) await resetFiles(journal, worktree, fingerprintsOf(worktree.path, changed));
      if (head !== worktree.head) await moveBranchTo(journal, worktree, head, 'move', ui);
      if (head !== worktree.head && branch) await setBase(journal, branch, checkpoint.base);
      const paths = await pathsBetween(worktree, head, checkpoint.tree);
      await withScratchObjects(workspace.repository.commonDir, (env) =>
        putFilesFromTree(
          journal,
          { ...worktree, head },
          checkpoint.tree,
          fingerprintsOf(worktree.path, paths),
          env,
        ),
      );
    },
  );
}
