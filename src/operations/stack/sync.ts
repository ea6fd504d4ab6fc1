import { readBranches } from '../../git/branches.ts';
import { configValue, readGitConfig, remoteNames } from '../../git/config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf } from '../../git/worktrees.ts';
import { isWorking } from '../../storage/agent-records.ts';
import { agentsIn } from '../agents/agent-status.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { setConfig } from '../journal/ref-steps.ts';
import { reread, transact } from '../journal/transaction.ts';
import { fetchAll, requireBranch } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { pausedSync, refuseIfPaused, requireNotPaused } from './paused-sync.ts';
import type { SyncResult } from './plan-restack.ts';
import { fastForwardBases, restackAll } from './restack.ts';
import { childrenOf, descendantsOf, PARENT_KEY, stackOf } from './stack.ts';
import { takeInPushed } from './take-in-pushed.ts';

export interface SyncOptions {
  method: string;
  /** First take in what others have pushed to each branch. */
  takesPushed: boolean;
  title: string;
}

/** Fetches, then puts each branch of a worktree's stack, or of every stack, on its parent. One undo reverses it all. */
export function sync(
  stale: Workspace,
  target: Worktree | 'all',
  ui: Ui,
  method: string = stale.config.settings.merge_method,
): Promise<SyncResult[]> {
  const branchesIn = ({ repository, worktrees }: Workspace): string[] =>
    (target === 'all'
      ? worktrees.flatMap((worktree) => branchOf(worktree) ?? [])
      : [requireBranch(target)]
    ).flatMap((branch) => stackOf(repository.gitConfig, branch));
  return syncBranches(stale, branchesIn, ui, {
    method,
    takesPushed: true,
    title: target === 'all' ? 'all' : target.label,
  });
}

export async function syncBranches(
  stale: Workspace,
  branchesIn: (workspace: Workspace) => string[],
  ui: Ui,
  { method, takesPushed, title }: SyncOptions,
): Promise<SyncResult[]> {
  refuseIfPaused(stale);
  if (remoteNames(stale.repository.gitConfig).length > 0 && !stale.config.isOffline)
    await fetchAll(stale, ui);
  const results = await transact(stale, 'sync', `sync ${title}`, async (journal, workspace) => {
    refuseIfPaused(workspace);
    const { repository } = workspace;
    const defaultName = findDefaultBranch(repository, await readBranches(repository))?.name;
    const queue = [...new Set(branchesIn(workspace))].filter((branch) => branch !== defaultName);
    await recordRenamedParents(journal, workspace);
    const caughtUp = await fastForwardBases(journal, workspace, queue, ui);
    const skipped = takesPushed
      ? await takeInPushed(
          journal,
          caughtUp.length > 0 ? await reread(workspace) : workspace,
          queue,
          defaultName,
          ui,
        )
      : [];
    const rest = queue.filter((branch) => !skipped.some((each) => each.branch === branch));
    return [...caughtUp, ...skipped, ...(await restackAll(journal, workspace, rest, method === 'merge', ui))];
  });
  await requireNotPaused(stale);
  return results;
}

/** With `auto_sync_children`, puts what is stacked on a branch back on it. It fetches nothing, and never stops on a conflict. */
export async function letChildrenFollow(stale: Workspace, parent: Worktree, ui: Ui): Promise<SyncResult[]> {
  const { auto_sync_children, merge_method } = stale.config.settings;
  const { branch } = parent;
  if (
    !auto_sync_children ||
    !branch ||
    childrenOf(stale.repository.gitConfig, branch).length === 0 ||
    pausedSync(stale)
  )
    return [];
  return transact(stale, 'sync', `sync the children of ${parent.label}`, async (journal, workspace) => {
    const working = agentsIn(workspace.worktrees)
      .filter(isWorking)
      .map(({ worktreeId }) => workspace.worktrees.find(({ id }) => id === worktreeId)?.branch);
    const below = descendantsOf(workspace.repository.gitConfig, branch);
    const skipped = below
      .filter((each) => working.includes(each))
      .map((each): SyncResult => ({ branch: each, outcome: 'skipped', detail: 'an agent is at work in it' }));
    return [
      ...skipped,
      ...(await restackAll(
        journal,
        workspace,
        below.filter((each) => !working.includes(each)),
        merge_method === 'merge',
        ui,
        { neverPauses: true },
      )),
    ];
  });
}

/** Until now the new name was known only from a reflog, which expires. */
async function recordRenamedParents(journal: OpenEntry, { repository }: Workspace): Promise<void> {
  const written = await readGitConfig(repository);
  for (const [key, values] of repository.gitConfig)
    if (key.endsWith(`.${PARENT_KEY}`) && configValue(written, key) !== values.at(-1))
      await setConfig(journal, key, values.slice(-1));
}
