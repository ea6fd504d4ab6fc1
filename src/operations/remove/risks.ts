import { debug } from '../../base/debug-log.ts';
import { explainError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { readBranches } from '../../git/branches.ts';
import { submodulesWithOwnCommits } from '../../git/hidden-work.ts';
import { countUniqueCommits } from '../../git/refs.ts';
import type { Stash } from '../../git/stashes.ts';
import { listStashes, stashesOf } from '../../git/stashes.ts';
import { newerThan, readUncommitted, type UncommittedWork } from '../../git/uncommitted.ts';
import { innermostWorktree, type Worktree } from '../../git/worktrees.ts';
import { isWorking } from '../../storage/agent-records.ts';
import { type AllMetadata, readMetadata } from '../../storage/metadata.ts';
import { allProcesses, unrelatedProcesses } from '../../system/process-table.ts';
import { agentsIn } from '../agents/agent-status.ts';
import { listSessions } from '../commands/sessions.ts';
import { type DefaultBranch, findDefaultBranch } from '../repository/default-branch.ts';
import { HistoryFacts, type Integration, isMerged } from '../repository/history-facts.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { whyUnlinked } from '../worktrees/missing-folder.ts';

/** What removing a worktree would put at risk. */
export interface RemovalRisks {
  worktree: Worktree;
  /** Undefined when git could not read it. */
  changes: UncommittedWork | undefined;
  /** Commits that no other branch, remote branch or tag has. */
  uniqueCommits: number;
  /** Submodules whose commits exist nowhere else. */
  submodules: string[];
  integration: Integration | undefined;
  /** Merged, or made by lwt and never moved. */
  isBranchDisposable: boolean;
  /** Processes and sessions, in words. */
  users: string[];
  /** Made on its branch. Removing it leaves them. */
  stashes: Stash[];
  /** Why some of this could not be found out. */
  doubt?: string;
}

/** Things that are looked up once for any number of worktrees. */
export interface RemovalFacts {
  workspace: Workspace;
  base: DefaultBranch | null;
  history: HistoryFacts;
  metadata: AllMetadata;
  stashes: Stash[];
  usersOf(worktree: Worktree): string[];
}

/** What history says of `targets` is found out for all of them at once. */
export async function readRemovalFacts(
  workspace: Workspace,
  targets: readonly Worktree[] = [],
): Promise<RemovalFacts> {
  const { repository, worktrees } = workspace;
  const [branches, stashes, sessions, processes] = await Promise.all([
    readBranches(repository),
    listStashes(repository),
    listSessions(workspace),
    allProcesses().then(unrelatedProcesses, () => undefined),
  ]);
  const agents = agentsIn(worktrees).filter(isWorking);
  const inside = new Map<string, string[]>();
  for (const { cwd, name, pid } of processes ?? []) {
    const id = cwd && innermostWorktree(worktrees, cwd)?.id;
    if (id) inside.set(id, [...(inside.get(id) ?? []), `${name} (pid ${pid})`]);
  }
  const usersOf = ({ id }: Worktree): string[] => [
    ...agents
      .filter(({ worktreeId }) => worktreeId === id)
      .map(({ agent, state }) => `a ${state} ${agent} agent`),
    ...sessions
      .filter(({ worktreeId }) => worktreeId === id)
      .map(({ multiplexer, name }) => `${multiplexer} session ${name}`),
    ...(processes ? (inside.get(id) ?? []) : ['perhaps a process: they could not be listed']),
  ];
  const base = findDefaultBranch(repository, branches);
  const history = new HistoryFacts(() => workspace);
  await history.integrations(targets, base).then(() => history.save(), debug);
  return {
    workspace,
    base,
    history,
    metadata: readMetadata(repository.commonDir),
    stashes,
    usersOf,
  };
}

/** Counting unique commits reads every ref. With `trustsBranch`, those that the worktree's branch keeps are not counted. */
export async function assessRisks(
  { workspace, base, history, metadata, stashes, usersOf }: RemovalFacts,
  worktree: Worktree,
  { trustsBranch = false } = {},
): Promise<RemovalRisks> {
  const { repository } = workspace;
  const { head, id, path } = worktree;
  const risks: RemovalRisks = {
    worktree,
    changes: undefined,
    uniqueCommits: 0,
    submodules: [],
    integration: undefined,
    isBranchDisposable: false,
    users: usersOf(worktree),
    stashes: stashesOf(stashes, worktree),
  };
  try {
    risks.changes = worktree.isMissing ? [] : await readUncommitted(path);
    if (!worktree.isMissing) risks.submodules = await submodulesWithOwnCommits(path, mainPath(workspace));
    risks.integration = await history.integration(worktree, base);
    const isHeldElsewhere =
      (risks.integration === 'merged' && !worktree.heldBranch) || (trustsBranch && worktree.branch !== null);
    risks.uniqueCommits =
      head && !isHeldElsewhere ? await countUniqueCommits(repository, head, worktree.branch) : 0;
    const { created } = metadata[id] ?? {};
    const isUntouched =
      created !== undefined &&
      created.commit === head &&
      risks.uniqueCommits === 0 &&
      (created.branch === worktree.branch || risks.integration === 'fresh');
    risks.isBranchDisposable =
      isMerged(risks.integration) || (isUntouched && risks.integration !== 'default');
  } catch (error) {
    risks.doubt = explainError(error).message;
  }
  return risks;
}

/** What only `--force` overrides, in words. */
export function reasonToKeep({
  worktree,
  changes = [],
  uniqueCommits,
  submodules,
  integration,
  doubt,
}: RemovalRisks): string | undefined {
  if (doubt) return `could not be checked (${doubt})`;
  const unlinked = whyUnlinked(worktree);
  if (unlinked) return `${unlinked}, and needs a repair`;
  if (changes.length > 0)
    return `has uncommitted changes (${firstFew(
      changes.map(([path]) => path),
      5,
    )})`;
  if (worktree.operation) return `is ${worktree.operation}`;
  if (submodules.length > 0)
    return `has commits in the submodule ${submodules.join(', ')} that have not been pushed`;
  const isOnlyHere = worktree.branch === null && uniqueCommits > 0 && !(integration && isMerged(integration));
  return isOnlyHere ? 'is detached, with commits that exist nowhere else' : undefined;
}

/** What could be lost `now` and could not `earlier`, in words. */
export function newRisk(earlier: RemovalRisks, now: RemovalRisks): string | undefined {
  const [before, worktree] = [earlier.worktree, now.worktree];
  if (now.doubt && !earlier.doubt) return `could not be checked (${now.doubt})`;
  if (worktree.head !== before.head || worktree.branch !== before.branch)
    return 'has just been given a new commit';
  if (worktree.operation && worktree.operation !== before.operation) return `is now ${worktree.operation}`;
  const changed = newerThan(earlier.changes ?? [], now.changes ?? []);
  if (changed.length > 0) return `has new uncommitted changes (${firstFew(changed, 5)})`;
  const submodule = now.submodules.find((path) => !earlier.submodules.includes(path));
  return submodule && `has new commits in the submodule ${submodule}`;
}
