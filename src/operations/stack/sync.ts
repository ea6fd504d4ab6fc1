import { readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { transact } from '../journal/transaction.ts';
import { fetchAll, requireBranch } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { refuseIfPaused, requireNotPaused } from './paused-sync.ts';
import type { SyncResult } from './plan-restack.ts';
import { fastForwardDefault, restackAll } from './restack.ts';
import { stackOf } from './stack.ts';

/** Fetches, then puts each branch of a worktree's stack, or of every stack, on its parent. One undo reverses it all. */
export async function sync(
  stale: Workspace,
  target: Worktree | 'all',
  ui: Ui,
  method: string = stale.config.settings.merge_method,
): Promise<SyncResult[]> {
  refuseIfPaused(stale);
  if (remoteNames(stale.repository.gitConfig).length > 0 && !stale.config.isOffline)
    await fetchAll(stale, ui);
  const title = `sync ${target === 'all' ? 'all' : target.label}`;
  const results = await transact(stale, 'sync', title, async (journal, workspace) => {
    refuseIfPaused(workspace);
    const { repository, worktrees } = workspace;
    const defaultName = findDefaultBranch(repository, await readBranches(repository))?.name;
    const named =
      target === 'all' ? worktrees.flatMap((worktree) => branchOf(worktree) ?? []) : [requireBranch(target)];
    const queue = named
      .flatMap((branch) => stackOf(repository.gitConfig, branch))
      .filter((branch) => branch !== defaultName);
    return [
      ...(await fastForwardDefault(journal, workspace, ui)),
      ...(await restackAll(journal, workspace, queue, method === 'merge', ui)),
    ];
  });
  await requireNotPaused(stale);
  return results;
}
