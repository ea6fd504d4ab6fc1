import pMap from 'p-map';
import { debug } from '../../base/debug-log.ts';
import { eachThatWorks } from '../../base/each-that-works.ts';
import { explainError, type LwtError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import type { PullRequest } from '../../forge/forge.ts';
import type { Divergence } from '../../git/ancestry.ts';
import { readBranches } from '../../git/branches.ts';
import type { Stash } from '../../git/stashes.ts';
import { parseStatus, type WorktreeStatus } from '../../git/status.ts';
import { readStatusOutputs, statusBatchSize } from '../../git/status-batch.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import type { LiveSession } from '../../launchers/multiplexer.ts';
import type { Job } from '../../storage/jobs.ts';
import { readJobs } from '../../storage/jobs.ts';
import { type Metadata, readMetadata } from '../../storage/metadata.ts';
import { type PullCache, readPullCache } from '../../storage/pull-cache.ts';
import type { Agent } from '../agents/agent-status.ts';
import { agentsOnShow } from '../agents/unreported.ts';
import { type Numbers, numberWorktrees } from '../create/numbering.ts';
import { type DefaultBranch, findDefaultBranch } from '../repository/default-branch.ts';
import { HistoryFacts, type Integration } from '../repository/history-facts.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { parentOf } from '../stack/stack.ts';

/** What git says about a worktree. A field is absent until it is known. */
export interface WorktreeFacts {
  status?: WorktreeStatus;
  /** Why the status could not be read. */
  problem?: LwtError;
  /** Against the default branch; null when there is nothing to compare. */
  divergence?: Divergence | null;
  integration?: Integration;
  /** The time of its last commit, or of its creation if that is later, in seconds since 1970. */
  lastActive?: number;
  /** Its stack parent has commits that it lacks. */
  needsSync?: boolean;
  /** That holds for one that is stacked on it. */
  hasChildToSync?: boolean;
}

export interface WorktreeReport extends WorktreeFacts {
  worktree: Worktree;
  numbers?: Numbers;
  metadata?: Metadata;
  pull?: ShownPull;
  /** The branch that it is stacked on, and the tree's lines to draw before its name. */
  parent?: string;
  treePrefix?: string;
  agents?: readonly Agent[];
  /** The names of those it would conflict with. */
  rivals?: readonly string[];
  /** Those that were made on its branch. */
  stashes?: Stash[];
  jobs?: readonly Job[];
  /** How many of its commits no remote branch has. */
  unpushed?: number;
  sessions?: readonly LiveSession[];
}

export interface ShownPull extends PullRequest {
  sigil: string;
  /** It is from an earlier fetch, and may no longer be true. */
  isOld: boolean;
}

export function shownPull(
  known: PullCache<PullRequest> | undefined,
  worktree: Worktree,
  isOld: boolean,
): ShownPull | undefined {
  const pull = known?.pulls[branchOf(worktree) ?? ''];
  return pull && { ...pull, sigil: known.sigil, isOld };
}

export interface Survey {
  base: DefaultBranch | null;
  reports: WorktreeReport[];
}

export const GIT_PROCESS_LIMIT = 4;
const PULLS_CURRENT_MS = 60_000;
const STATUS_TIMEOUT_MS = 10_000;

/** Reads everything about every worktree once. One that fails does not hide the others. */
export async function surveyWorktrees(
  opened: OpenedRepository & { config?: Config },
  worktrees = opened.worktrees,
): Promise<Survey> {
  const { repository } = opened;
  const branches = readBranches(repository);
  const history = new HistoryFacts(() => opened);
  const [statuses, numbers, times, { base, divergences, integrations }, unpushed, agents, behind] =
    await Promise.all([
      readStatusFacts(worktrees),
      numberWorktrees(repository.commonDir, worktrees),
      history.lastActive(worktrees),
      compareWithDefault({ repository, worktrees }, history, branches),
      branches
        .then((known) =>
          history.unpushed(
            worktrees.flatMap(({ head }) => head ?? []),
            known,
          ),
        )
        .catch(debug),
      agentsOnShow(opened.worktrees, opened.config?.settings.agent_sessions),
      history.behindParents().catch(() => new Set<string>()),
    ]);
  const pulls = readPullCache<PullRequest>(repository.commonDir);

  const metadata = readMetadata(repository.commonDir);
  const reports = worktrees.map(
    (worktree, at): WorktreeReport => ({
      worktree,
      ...statuses.get(worktree),
      numbers: numbers.get(worktree.id),
      metadata: metadata[worktree.id],
      parent: parentOf(repository.gitConfig, branchOf(worktree)),
      agents: agents.filter(({ worktreeId }) => worktreeId === worktree.id),
      pull: shownPull(pulls, worktree, Date.now() - pulls.fetchedAt > PULLS_CURRENT_MS),
      lastActive: times.get(worktree.id),
      ...syncFacts(opened, worktree, behind),
      jobs: readJobs(worktree.adminDir),
      unpushed: unpushed?.get(worktree.head ?? ''),
      divergence: divergences[at] ?? null,
      integration: integrations[at],
    }),
  );
  history.save();
  return { base, reports };
}

export function syncFacts(
  { repository, worktrees }: OpenedRepository,
  { id, branch }: Worktree,
  behind: ReadonlySet<string>,
): WorktreeFacts {
  const isLateChild = (each: Worktree): boolean =>
    behind.has(each.id) && parentOf(repository.gitConfig, each.branch) === branch;
  return { needsSync: behind.has(id), hasChildToSync: behind.size > 0 && worktrees.some(isLateChild) };
}

/** The lists are in the worktrees' order. */
export async function compareWithDefault(
  { repository, worktrees }: OpenedRepository,
  history: HistoryFacts,
  branches = readBranches(repository),
): Promise<{
  base: DefaultBranch | null;
  divergences: (Divergence | null | undefined)[];
  integrations: (Integration | undefined)[];
}> {
  const base = findDefaultBranch(repository, await branches);
  const divergences = await eachThatWorks(worktrees, (some) => history.divergences(some, base));
  return {
    base,
    divergences,
    integrations: await eachThatWorks(worktrees, (some) => history.integrations(some, base)),
  };
}

export async function readStatusFacts(worktrees: Worktree[]): Promise<Map<Worktree, WorktreeFacts>> {
  const waiting = worktrees.filter(({ isMissing }) => !isMissing);
  const batches: Worktree[][] = [];
  while (waiting[0])
    batches.push(waiting.splice(0, statusBatchSize(waiting[0], waiting.length, worktrees.length)));
  const facts = new Map<Worktree, WorktreeFacts>();
  const read = async (batch: Worktree[]): Promise<void> => {
    const results = await Promise.allSettled(readStatusOutputs(batch, { timeoutMs: STATUS_TIMEOUT_MS }));
    for (const [index, result] of results.entries()) {
      const fact =
        result.status === 'fulfilled'
          ? { status: parseStatus(result.value) }
          : { problem: explainError(result.reason) };
      facts.set(batch[index] as Worktree, fact);
    }
  };
  await pMap(batches, read, { concurrency: GIT_PROCESS_LIMIT });
  return facts;
}
