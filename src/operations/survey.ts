import pMap from 'p-map';
import { explainError, type LwtError } from '../base/errors.ts';
import type { Divergence } from '../git/ancestry.ts';
import { readBranches } from '../git/branches.ts';
import { readStatus, type WorktreeStatus } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import { type DefaultBranch, findDefaultBranch } from './default-branch.ts';
import { HistoryFacts, type Integration } from './history-facts.ts';
import type { OpenedRepository } from './open-repository.ts';

/** What git says about a worktree. A field is absent until it is known. */
export interface WorktreeFacts {
  status?: WorktreeStatus;
  /** Why the status could not be read. */
  problem?: LwtError;
  /** Against the default branch; null when there is nothing to compare. */
  divergence?: Divergence | null;
  integration?: Integration;
  /** The time of its last commit, in seconds since 1970. */
  lastActive?: number;
}

export interface WorktreeReport extends WorktreeFacts {
  worktree: Worktree;
}

export interface Survey {
  base: DefaultBranch | null;
  reports: WorktreeReport[];
}

export const GIT_PROCESS_LIMIT = 4;
const STATUS_TIMEOUT_MS = 10_000;

/** Reads everything about every worktree once. One that fails does not hide the others. */
export async function surveyWorktrees({ repository, worktrees }: OpenedRepository): Promise<Survey> {
  const history = new HistoryFacts(repository.commonDir);
  const limit = { concurrency: GIT_PROCESS_LIMIT };
  const [statuses, branches, times] = await Promise.all([
    pMap(worktrees, statusFacts, limit),
    readBranches(repository),
    history.commitTimes(worktrees.flatMap(({ head }) => head ?? [])),
  ]);
  const base = findDefaultBranch(repository, branches);
  const reports = await pMap(
    worktrees,
    async (worktree, index): Promise<WorktreeReport> => ({
      worktree,
      ...statuses[index],
      lastActive: times.get(worktree.head ?? ''),
      divergence: await divergenceFromBase(history, worktree, base),
      integration: await history.integration(worktree, base).catch(() => undefined),
    }),
    limit,
  );
  history.save();
  return { base, reports };
}

export async function divergenceFromBase(
  history: HistoryFacts,
  { head }: Worktree,
  base: DefaultBranch | null,
): Promise<Divergence | null> {
  return base && head ? history.divergence(base.commit, head).catch(() => null) : null;
}

async function statusFacts(worktree: Worktree): Promise<WorktreeFacts> {
  if (worktree.isMissing) return {};
  try {
    return { status: await readStatus(worktree.path, { timeoutMs: STATUS_TIMEOUT_MS }) };
  } catch (error) {
    return { problem: explainError(error) };
  }
}
