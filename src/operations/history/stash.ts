import { LwtError } from '../../base/errors.ts';
import { describeCommit } from '../../git/diff.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import type { Stash } from '../../git/stashes.ts';
import { createStash, stashContent } from '../../git/stashes.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { mergeIntoFiles } from '../changes/changes.ts';
import { resetFiles } from '../changes/set-aside.ts';
import { plainFilePaths } from '../create/carry-changes.ts';
import { fingerprintsOf } from '../journal/files-step.ts';
import { setStashListed } from '../journal/stash-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';
/** Moves all uncommitted changes, untracked files included, into a new stash. */
export function pushStash(stale: Workspace, seen: Worktree, description: string, ui: Ui): Promise<void> {
  return transact(stale, 'stash', `stash the changes of ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    requireAtRest(worktree);
    const { files, conflicted } = await readStatus(worktree.path);
    if (conflicted > 0)
      throw new LwtError('refused', `${worktree.label} has conflicts`, { hint: 'Settle them first.' });
    const paths = plainFilePaths(worktree, files, ui);
    if (!worktree.head || paths.length === 0)
      throw new LwtError(
        'refused',
        `${worktree.label} has ${worktree.head ? 'no changes to stash' : 'no commit yet'}`,
      );
    // Taken before the files are read, so that a save that the stash lacks is not removed.
    const shown = fingerprintsOf(worktree.path, paths);
    const isNew = new Set(files.filter(({ unstaged }) => unstaged === '?').map(({ path }) => path));
    const parts = {
      tracked: paths.filter((path) => !isNew.has(path)),
      untracked: paths.filter((path) => isNew.has(path)),
    };
    const branch = worktree.branch ?? '(no branch)';
    const [subject] = (await describeCommit(worktree, worktree.head)).message.split('\n');
    const message = description.trim()
      ? `On ${branch}: ${description.trim()}`
      : `WIP on ${branch}: ${worktree.head.slice(0, 7)} ${subject}`;
    const commit = await createStash(worktree, workspace.repository.commonDir, parts, message);
    await setStashListed(journal, { commit, message }, true);
    await resetFiles(journal, worktree, shown);
  });
}

/** Merges a stash into a worktree's files, unstaged. A conflict changes nothing. Resolves with how many files changed. */
export function applyStash(
  stale: Workspace,
  seen: Worktree,
  stash: Stash,
  { drops = false } = {},
): Promise<number> {
  return transact(
    stale,
    'stash',
    `${drops ? 'pop' : 'apply'} the stash "${stash.message}"`,
    (journal, workspace) =>
      withScratchObjects(workspace.repository.commonDir, async (env) => {
        const worktree = sameWorktree(workspace, seen);
        requireAtRest(worktree);
        const content = await stashContent(workspace.repository, stash.commit, env);
        const changed = await mergeIntoFiles(journal, worktree, content, env, 'Applying the stash');
        if (drops) await setStashListed(journal, stash, false);
        return changed;
      }),
  );
}

export function discardStash(stale: Workspace, stash: Stash): Promise<void> {
  return transact(stale, 'stash', `drop the stash "${stash.message}"`, (journal) =>
    setStashListed(journal, stash, false),
  );
}
