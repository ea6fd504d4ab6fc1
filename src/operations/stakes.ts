import { debug } from '../base/debug-log.ts';
import { explainError, LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import { isInside } from '../base/paths.ts';
import { readBranches } from '../git/branches.ts';
import { submodulesWithOwnCommits } from '../git/hidden-work.ts';
import { countUniqueCommits } from '../git/refs.ts';
import { newerThan, readUncommitted, type UncommittedWork } from '../git/uncommitted.ts';
import { branchOf, innermostWorktree, type Worktree, worktreeInside } from '../git/worktrees.ts';
import { type AllMetadata, readMetadata } from '../storage/metadata.ts';
import { allProcesses, strangers } from '../system/process-table.ts';
import { agentsIn, isWorking } from './agent-status.ts';
import { type DefaultBranch, findDefaultBranch } from './default-branch.ts';
import { HistoryFacts, type Integration, isMerged } from './history-facts.ts';
import { whyUnlinked } from './missing-folder.ts';
import { listSessions } from './sessions.ts';
import { mainPath, type Workspace } from './workspace.ts';

/** What removing a worktree would put at risk. */
export interface Stakes {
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
  /** Why some of this could not be found out. */
  doubt?: string;
}

/** Things that are looked up once for any number of worktrees. */
export interface Surroundings {
  workspace: Workspace;
  base: DefaultBranch | null;
  history: HistoryFacts;
  metadata: AllMetadata;
  usersOf(worktree: Worktree): string[];
}

/** What history says of `targets` is found out for all of them at once. */
export async function surveySurroundings(
  workspace: Workspace,
  targets: readonly Worktree[] = [],
): Promise<Surroundings> {
  const { repository, worktrees } = workspace;
  const [branches, sessions, processes] = await Promise.all([
    readBranches(repository),
    listSessions(workspace),
    allProcesses().then(strangers, () => undefined),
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
    usersOf,
  };
}

/** Counting unique commits reads every ref. With `trustsBranch`, those that the worktree's branch keeps are not counted. */
export async function assessStakes(
  { workspace, base, history, metadata, usersOf }: Surroundings,
  worktree: Worktree,
  { trustsBranch = false } = {},
): Promise<Stakes> {
  const { repository } = workspace;
  const { head, id, path } = worktree;
  const stakes: Stakes = {
    worktree,
    changes: undefined,
    uniqueCommits: 0,
    submodules: [],
    integration: undefined,
    isBranchDisposable: false,
    users: usersOf(worktree),
  };
  try {
    stakes.changes = worktree.isMissing ? [] : await readUncommitted(path);
    if (!worktree.isMissing) stakes.submodules = await submodulesWithOwnCommits(path, mainPath(workspace));
    stakes.integration = await history.integration(worktree, base);
    const isHeldElsewhere =
      (stakes.integration === 'merged' && !worktree.heldBranch) || (trustsBranch && worktree.branch !== null);
    stakes.uniqueCommits =
      head && !isHeldElsewhere ? await countUniqueCommits(repository, head, worktree.branch) : 0;
    const { created } = metadata[id] ?? {};
    const isUntouched =
      created !== undefined &&
      created.commit === head &&
      stakes.uniqueCommits === 0 &&
      (created.branch === worktree.branch || stakes.integration === 'fresh');
    stakes.isBranchDisposable =
      isMerged(stakes.integration) || (isUntouched && stakes.integration !== 'default');
  } catch (error) {
    stakes.doubt = explainError(error).message;
  }
  return stakes;
}

/** The refusals that no flag lifts, for every operation that takes a worktree from its place. */
export function requireRemovable(
  { workspace: { repository, worktrees }, base }: Pick<Surroundings, 'workspace' | 'base'>,
  worktree: Worktree,
): void {
  const refuse = (reason: string, hint?: string): never => {
    throw new LwtError('refused', `${worktree.label} ${reason}`, { hint });
  };
  if (worktree.isMain || (!worktree.isMissing && isInside(worktree.path, repository.commonDir)))
    refuse('is the main worktree', 'Choose another one.');
  if (repository.isBare && branchOf(worktree) === base?.name)
    refuse("is the default branch's worktree", 'Choose another one.');
  if (worktree.lockReason !== null)
    refuse(
      `is locked${worktree.lockReason && `: ${worktree.lockReason}`}`,
      `Run lwt unlock ${worktree.label} first.`,
    );
  const inner = worktreeInside(worktrees, worktree);
  if (inner && !worktree.isMissing)
    refuse(`holds the worktree ${inner.label}`, 'Move or delete that one first.');
}

/** What only `--force` overrides, in words. */
export function reasonToKeep({
  worktree,
  changes = [],
  uniqueCommits,
  submodules,
  integration,
  doubt,
}: Stakes): string | undefined {
  if (doubt) return `could not be checked (${doubt})`;
  const unlinked = whyUnlinked(worktree);
  if (unlinked) return `${unlinked}, which lwt repair mends`;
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

/** What is at stake `now` and was not `earlier`, in words. */
export function newStake(earlier: Stakes, now: Stakes): string | undefined {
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
