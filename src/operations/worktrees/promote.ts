import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { readHead } from '../../git/refs.ts';
import { type ChangedFile, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { readMetadata, requireWritableMetadata, updateMetadata } from '../../storage/metadata.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { requireMainWorktree } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { switchTo } from './switch-branch.ts';
import { checkWayIsClear, requireAtRest } from './way-is-clear.ts';

export interface Promoted {
  main: Worktree;
  other: Worktree;
}

/**
 * Swaps the branches of a worktree and the main checkout; doing it again swaps them back. Untracked and
 * ignored files stay in their folders, which is the point: the branch gets the main checkout's set-up.
 */
export function promote(stale: Workspace, seen: Worktree, ui: Ui): Promise<Promoted> {
  return transact(stale, 'promote', `promote ${seen.branch ?? seen.label}`, async (journal, workspace) => {
    const { commonDir } = workspace.repository;
    requireWritableMetadata(commonDir);
    const metadata = readMetadata(commonDir);
    const swappedBefore = workspace.worktrees.find(({ id }) => metadata[id]?.swappedWith !== undefined);
    const main =
      workspace.repository.isBare && swappedBefore ? swappedBefore : requireMainWorktree(workspace);
    const named = sameWorktree(workspace, seen);
    const other =
      named === main ? workspace.worktrees.find(({ id }) => id === metadata[main.id]?.swappedWith) : named;
    if (!other)
      throw new LwtError('refused', `${main.label} is the main checkout already`, {
        hint: 'Name the worktree whose branch should come here.',
      });
    const [mainCommit, otherCommit] = [await settledCommit(main), await settledCommit(other)];
    const [mainHead, otherHead] = [await readHead(main), await readHead(other)];
    await checkWayIsClear(main, mainCommit, [otherCommit]);
    await switchTo(journal, other, mainHead, mainCommit, ui);
    await switchTo(journal, main, otherHead, otherCommit, ui);
    await updateMetadata(commonDir, (all) =>
      Object.assign(all, {
        [main.id]: { ...all[main.id], swappedWith: other.id, swappedBranches: [main.branch, other.branch] },
      }),
    );
    return {
      main: { ...main, branch: other.branch, head: otherCommit },
      other: { ...other, branch: main.branch, head: mainCommit },
    };
  });
}

async function settledCommit(worktree: Worktree): Promise<string> {
  requireAtRest(worktree);
  // A submodule that is on another commit is what a switch without `submodule.recurse` leaves behind.
  const isWork = ({ path, staged, unstaged }: ChangedFile): boolean =>
    staged !== '.' || (unstaged !== '?' && !existsSync(join(worktree.path, path, '.git')));
  if (worktree.head && !(await readStatus(worktree.path)).files.some(isWork)) return worktree.head;
  throw new LwtError(
    'refused',
    `${worktree.label} has uncommitted changes, which would end up on the wrong branch`,
    { hint: 'Commit or discard them first.' },
  );
}
