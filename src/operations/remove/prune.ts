import { basename } from 'node:path';
import pMap from 'p-map';
import { debug } from '../../base/debug-log.ts';
import type { Branch } from '../../git/branches.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { trashFolder } from '../journal/folder-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { deleteBranch } from '../journal/ref-steps.ts';
import { fetchPulls, forgeOf } from '../pull-requests/pull-requests.ts';
import { isMerged } from '../repository/history-facts.ts';
import type { Workspace } from '../repository/workspace.ts';
import { handOverChildren } from '../stack/reparent.ts';
import type { Ui } from '../ui.ts';
import { GIT_PROCESS_LIMIT } from '../worktrees/survey.ts';
import { staleBranches, strayFolders } from './leftovers.ts';
import { removalObstacle } from './obstacle.ts';
import type { Removed, RemoveOptions } from './remove.ts';
import { removeWorktrees } from './remove.ts';
import type { RemovalFacts } from './risks.ts';
import { assessRisks, readRemovalFacts, reasonToKeep } from './risks.ts';

/** What prune takes only when asked to. */
export const SWEEPS = ['unchanged', 'gone', 'branches', 'folders'] as const;
export type Sweep = (typeof SWEEPS)[number];

/** About one of a worktree, a branch that has none, and a stray folder. */
export interface PruneVerdict {
  label: string;
  goes: boolean;
  reason: string;
  sweep?: Sweep;
  /** Who says that it is merged: git's history, or the forge. */
  source?: 'git' | 'pr';
  worktree?: Worktree;
  branch?: Branch;
  folder?: string;
}

const FORGE_PATIENCE_MS = 5000;

/** A verdict with its reason for every worktree but the main one, and for what the sweeps find. Changes nothing. */
export async function planPrune(
  workspace: Workspace,
  { signal }: Ui,
  sweeps: readonly Sweep[] = [],
): Promise<PruneVerdict[]> {
  // The forge may know of merges that have not been fetched. Without it, pruning works all the same.
  const patience = AbortSignal.timeout(FORGE_PATIENCE_MS);
  await forgeOf(workspace, AbortSignal.any([signal, patience]))
    .then((forge) => fetchPulls(workspace, forge))
    .catch(debug);
  const facts = await readRemovalFacts(workspace, workspace.worktrees);
  const branches = sweeps.includes('gone')
    ? await readBranches(workspace.repository)
    : new Map<string, Branch>();
  const sweepFor = (worktree: Worktree): Sweep | undefined => {
    const upstream = branches.get(branchRef(worktree.branch ?? ''))?.upstreamRef;
    return upstream && !branches.has(upstream) ? 'gone' : sweeps.find((sweep) => sweep === 'unchanged');
  };
  const linked = workspace.worktrees.filter(({ isMain }) => !isMain);
  const verdicts = await pMap(linked, (worktree) => judge(facts, worktree, sweepFor(worktree)), {
    concurrency: GIT_PROCESS_LIMIT,
  });
  const isUsual = workspace.config.settings.prune_stale_branches;
  for (const branch of isUsual || sweeps.includes('branches') ? await staleBranches(facts) : [])
    verdicts.push({
      label: branch.name,
      branch,
      goes: true,
      source: 'git',
      reason: 'a merged branch with no worktree',
      sweep: isUsual ? undefined : 'branches',
    });
  for (const { path, obstacle } of sweeps.includes('folders') ? await strayFolders(workspace) : [])
    verdicts.push({
      label: `${basename(path)}/`,
      folder: path,
      goes: !obstacle,
      reason: obstacle ?? 'a folder that git does not know',
      sweep: 'folders',
    });
  return verdicts;
}

/** Removes them as one operation, which one undo reverses. */
export function prune(
  workspace: Workspace,
  chosen: readonly PruneVerdict[],
  options: RemoveOptions,
  ui: Ui,
): Promise<Removed[]> {
  const first = async (journal: OpenEntry, { worktrees }: Workspace): Promise<undefined> => {
    for (const { branch, folder } of chosen) {
      if (folder) await trashFolder(journal, folder);
      if (!branch) continue;
      if (holderOf(worktrees, branch.name)) throw new NewerWork(`${branch.name} has just been checked out`);
      await handOverChildren(journal, branch.name, true);
      await deleteBranch(journal, branch.name, branch.commit);
    }
  };
  return removeWorktrees(
    workspace,
    chosen.flatMap(({ worktree }) => worktree ?? []),
    {
      ...options,
      kind: 'prune',
      title: `prune ${chosen.map(({ label }) => label).join(', ')}`,
      refusesIfInUse: true,
      keepsBranchOf: chosen.flatMap(({ worktree, sweep }) => (sweep && worktree?.id) ?? []),
      first,
    },
    ui,
  );
}

async function judge(
  facts: RemovalFacts,
  worktree: Worktree,
  sweep: Sweep | undefined,
): Promise<PruneVerdict> {
  const verdict = (goes: boolean, reason: string): PruneVerdict => ({
    label: worktree.label,
    worktree,
    goes,
    reason,
  });
  const obstacle = removalObstacle(facts.workspace, worktree);
  if (obstacle) return verdict(false, obstacle.reason);
  const risks = await assessRisks(facts, worktree, { trustsBranch: true });
  const { integration, users } = risks;
  const risk = reasonToKeep(risks);
  if (risk) return verdict(false, risk);
  if (worktree.isMissing) return verdict(true, 'stale record: its folder is gone');
  if (integration === 'default') return verdict(false, 'has the default branch');
  const isIn = integration !== undefined && isMerged(integration);
  if (!isIn && !sweep)
    return verdict(
      false,
      integration === 'fresh' ? 'is fresh: it has no commit of its own yet' : 'is not merged',
    );
  if (worktree.isCurrent) return verdict(false, 'is in use: you are in it');
  if (users.length > 0) return verdict(false, `is in use by ${users.slice(0, 3).join(', ')}`);
  if (isIn)
    return {
      ...verdict(
        true,
        `${integration === 'squashed' ? 'squashed or rebased' : 'merged'} into ${facts.base?.name}`,
      ),
      source: facts.history.isMergedOnForge(worktree) ? 'pr' : 'git',
    };
  return {
    ...verdict(
      true,
      `${sweep === 'gone' ? 'its upstream is gone' : 'not merged, but unchanged'}; the branch stays`,
    ),
    sweep,
  };
}
