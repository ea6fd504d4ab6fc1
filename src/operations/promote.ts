import { LwtError } from '../base/errors.ts';
import { readHead } from '../git/refs.ts';
import { readStatus } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import { readMetadata, updateMetadata } from '../storage/metadata.ts';
import { moveHead } from './journal/ref-steps.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { mainWorktree } from './jump.ts';
import { moveFiles, requireAtRest } from './move-branch.ts';
import type { Workspace } from './workspace.ts';

export interface Promoted {
  main: Worktree;
  other: Worktree;
}

/**
 * Swaps the branches of a worktree and the main checkout; doing it again swaps them back. Untracked and
 * ignored files stay in their folders, which is the point: the branch gets the main checkout's set-up.
 */
export function promote(stale: Workspace, seen: Worktree): Promise<Promoted> {
  return transact(stale, 'promote', `promote ${seen.branch ?? seen.label}`, async (journal, workspace) => {
    const { commonDir } = workspace.repository;
    const metadata = readMetadata(commonDir);
    const swappedBefore = workspace.worktrees.find(({ id }) => metadata[id]?.swappedWith !== undefined);
    const main = workspace.repository.isBare && swappedBefore ? swappedBefore : await mainWorktree(workspace);
    const named = sameWorktree(workspace, seen);
    const other =
      named === main ? workspace.worktrees.find(({ id }) => id === metadata[main.id]?.swappedWith) : named;
    if (!other)
      throw new LwtError('refused', `${main.label} is the main checkout already`, {
        hint: 'Name the worktree whose branch should come here.',
      });
    const [mainCommit, otherCommit] = [await settledCommit(main), await settledCommit(other)];
    const [mainHead, otherHead] = [await readHead(main), await readHead(other)];
    await moveFiles(journal, other, otherCommit, mainCommit);
    await moveFiles(journal, main, mainCommit, otherCommit);
    await moveHead(journal, other, mainHead);
    await moveHead(journal, main, otherHead);
    await updateMetadata(commonDir, (all) =>
      Object.assign(all, { [main.id]: { ...all[main.id], swappedWith: other.id } }),
    );
    return {
      main: { ...main, branch: other.branch, head: otherCommit },
      other: { ...other, branch: main.branch, head: mainCommit },
    };
  });
}

async function settledCommit(worktree: Worktree): Promise<string> {
  requireAtRest(worktree);
  const { staged, modified, conflicted } = await readStatus(worktree.path);
  if (worktree.head && staged + modified + conflicted === 0) return worktree.head;
  throw new LwtError(
    'refused',
    `${worktree.label} has uncommitted changes, which would end up on the wrong branch`,
    { hint: 'Commit or discard them first.' },
  );
}
