import pMap from 'p-map';
import { debug } from '../base/debug-log.ts';
import { explainError } from '../base/errors.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { Front } from './front.ts';
import { isMerged } from './history-facts.ts';
import { fetchPulls, forgeOf } from './pull-requests.ts';
import { type Removed, type RemoveOptions, removeWorktrees } from './remove.ts';
import {
  assessStakes,
  reasonToKeep,
  requireRemovable,
  type Surroundings,
  surveySurroundings,
} from './stakes.ts';
import { GIT_PROCESS_LIMIT } from './survey.ts';
import type { Workspace } from './workspace.ts';

export interface PruneVerdict {
  worktree: Worktree;
  goes: boolean;
  reason: string;
}

const FORGE_PATIENCE_MS = 5000;

/** A verdict with its reason for every worktree but the main one. Changes nothing. */
export async function planPrune(workspace: Workspace, { signal }: Front): Promise<PruneVerdict[]> {
  // The forge may know of merges that have not been fetched. Without it, pruning works all the same.
  const patience = AbortSignal.timeout(FORGE_PATIENCE_MS);
  await forgeOf(workspace, AbortSignal.any([signal, patience]))
    .then((forge) => fetchPulls(workspace, forge))
    .catch(debug);
  const surroundings = await surveySurroundings(workspace, workspace.worktrees);
  const linked = workspace.worktrees.filter(({ isMain }) => !isMain);
  const verdicts = await pMap(linked, (worktree) => judge(surroundings, worktree), {
    concurrency: GIT_PROCESS_LIMIT,
  });
  return verdicts;
}

/** Removes them as one operation, which one undo reverses. */
export function prune(
  workspace: Workspace,
  chosen: readonly PruneVerdict[],
  options: RemoveOptions,
  front: Front,
): Promise<Removed[]> {
  return removeWorktrees(
    workspace,
    chosen.map(({ worktree }) => worktree),
    { ...options, kind: 'prune', sparesUsed: true },
    front,
  );
}

async function judge(surroundings: Surroundings, worktree: Worktree): Promise<PruneVerdict> {
  const keep = (reason: string): PruneVerdict => ({ worktree, goes: false, reason });
  try {
    requireRemovable(surroundings, worktree);
  } catch (error) {
    return keep(explainError(error).message.slice(worktree.label.length + 1));
  }
  const stakes = await assessStakes(surroundings, worktree, { trustsBranch: true });
  const { integration, users } = stakes;
  const risk = reasonToKeep(stakes);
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
    reason: `${integration === 'squashed' ? 'squashed or rebased' : 'merged'} into ${surroundings.base?.name}`,
  };
}
