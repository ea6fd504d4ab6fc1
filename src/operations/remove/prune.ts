import pMap from 'p-map';
import { debug } from '../../base/debug-log.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { fetchPulls, forgeOf } from '../pull-requests/pull-requests.ts';
import { isMerged } from '../repository/history-facts.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { GIT_PROCESS_LIMIT } from '../worktrees/survey.ts';
import { removalObstacle } from './obstacle.ts';
import { type Removed, type RemoveOptions, removeWorktrees } from './remove.ts';
import { assessRisks, type RemovalFacts, readRemovalFacts, reasonToKeep } from './risks.ts';

export interface PruneVerdict {
  worktree: Worktree;
  goes: boolean;
  reason: string;
}

const FORGE_PATIENCE_MS = 5000;

/** A verdict with its reason for every worktree but the main one. Changes nothing. */
export async function planPrune(workspace: Workspace, { signal }: Ui): Promise<PruneVerdict[]> {
  // The forge may know of merges that have not been fetched. Without it, pruning works all the same.
  const patience = AbortSignal.timeout(FORGE_PATIENCE_MS);
  await forgeOf(workspace, AbortSignal.any([signal, patience]))
    .then((forge) => fetchPulls(workspace, forge))
    .catch(debug);
  const facts = await readRemovalFacts(workspace, workspace.worktrees);
  const linked = workspace.worktrees.filter(({ isMain }) => !isMain);
  const verdicts = await pMap(linked, (worktree) => judge(facts, worktree), {
    concurrency: GIT_PROCESS_LIMIT,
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
  return removeWorktrees(
    workspace,
    chosen.map(({ worktree }) => worktree),
    { ...options, kind: 'prune', refusesIfInUse: true },
    ui,
  );
}

async function judge(facts: RemovalFacts, worktree: Worktree): Promise<PruneVerdict> {
  const keep = (reason: string): PruneVerdict => ({ worktree, goes: false, reason });
  const obstacle = removalObstacle(facts.workspace, worktree);
  if (obstacle) return keep(obstacle.reason);
  const risks = await assessRisks(facts, worktree, { trustsBranch: true });
  const { integration, users } = risks;
  const risk = reasonToKeep(risks);
  if (risk) return keep(risk);
  if (worktree.isMissing) return { worktree, goes: true, reason: 'stale record: its folder is gone' };
  if (integration === 'fresh') return keep('is fresh: it has no commit of its own yet');
  if (!integration || !isMerged(integration))
    return keep(integration === 'default' ? 'has the default branch' : 'is not merged');
  if (worktree.isCurrent) return keep('is in use: you are in it');
  if (users.length > 0) return keep(`is in use by ${users.slice(0, 3).join(', ')}`);
  return {
    worktree,
    goes: true,
    reason: `${integration === 'squashed' ? 'squashed or rebased' : 'merged'} into ${facts.base?.name}`,
  };
}
