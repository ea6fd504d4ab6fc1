import { advice } from '../../base/advice.ts';
import { branchesContaining, hasMergeWithChanges, isAncestor } from '../../git/ancestry.ts';
import { type Branches, branchRef, readBranches } from '../../git/branches.ts';
import { requireCommonHistory } from '../../git/predict.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import type { PendingSync } from '../../storage/journal-format.ts';
import { reread } from '../journal/transaction.ts';
import { baseNamed, type DefaultBranch, findDefaultBranch, newestTip } from '../repository/default-branch.ts';
import { type HistoryFacts, isMerged } from '../repository/history-facts.ts';
import type { Workspace } from '../repository/workspace.ts';
import { type Inheritance, staleInheritance } from './inheritance.ts';
import { ancestorsOf, chosenTarget, parentOf, recordedBase } from './stack.ts';

export interface SyncResult {
  branch: string;
  outcome: 'rebased' | 'merged' | 'fast-forwarded' | 'up to date' | 'skipped';
  /** What it is now on, or why it was skipped. */
  detail: string;
}

export type Conflict = Omit<PendingSync, 'merges' | 'queue'>;

/** The repository at one moment. */
export interface Overview {
  workspace: Workspace;
  branches: Branches;
  base: DefaultBranch | null;
  history: HistoryFacts;
}

export interface Restack {
  worktree: Worktree;
  move: Conflict;
  /** What it goes onto, by the name that git is given. */
  ref: string;
  inherited: Inheritance | undefined;
  /** Only the record of its parent has to change. */
  isInPlace: boolean;
  hasChanges: boolean;
}

export async function readOverview(stale: Workspace, history: HistoryFacts): Promise<Overview> {
  const [workspace, branches] = await Promise.all([reread(stale), readBranches(stale.repository)]);
  return { workspace, branches, base: findDefaultBranch(workspace.repository, branches), history };
}

/** What bringing one branch onto its parent takes, or the result if it takes nothing. Changes nothing. */
export async function planRestack(
  overview: Overview,
  branch: string,
  merges: boolean,
  takesDirty = false,
): Promise<SyncResult | Restack> {
  const { workspace, branches, base } = overview;
  const { repository } = workspace;
  const skip = (detail: string): SyncResult => ({ branch, outcome: 'skipped', detail });
  const worktree = holderOf(workspace.worktrees, branch);
  if (!worktree?.head || !base) return skip('it has no worktree');
  if (worktree.isMissing || worktree.operation)
    return skip(`${worktree.label} is ${worktree.operation ?? 'missing'}`);
  const ancestors = ancestorsOf(repository.gitConfig, branch).filter((name) => branches.has(branchRef(name)));
  const unmerged = await unmergedAmong(overview, [branch, ...ancestors]);
  if (!unmerged.includes(branch)) return skip('it is merged');
  const hasChanges = isDirty(await readStatus(worktree.path));
  if (hasChanges && !takesDirty) return skip(`${worktree.label} has uncommitted changes`);
  const from = worktree.head;
  const parent = ancestors.find((name) => unmerged.includes(name));
  const aim = [branch, ...ancestors].map((name) => chosenTarget(repository.gitConfig, name)).find(Boolean);
  const bottom = (aim && baseNamed(repository, branches, aim)) || base;
  const tip = (parent && branches.get(branchRef(parent))) || (await newestTip(worktree, branches, bottom));
  const onto = tip.commit;
  const baseName = parent ?? bottom.name;
  await requireCommonHistory(repository, from, onto, `${branch} and ${baseName}`);
  const inherited = await staleInheritance(workspace, branch, from, onto);
  const move = { branch, from, onto, since: inherited?.since ?? onto, parent, baseName };
  // A branch that was put on another parent may contain the new one, and still has to shed the old.
  const isInPlace = !inherited && (await isAncestor(worktree, onto, from));
  const isRecorded =
    parentOf(repository.gitConfig, branch) === parent &&
    recordedBase(repository.gitConfig, branch) === (parent && onto);
  if (isInPlace && isRecorded) return { branch, outcome: 'up to date', detail: baseName };
  const obstacle = isInPlace ? undefined : await methodObstacle(workspace, move, merges, inherited);
  return obstacle ? skip(obstacle) : { worktree, move, ref: tip.ref, inherited, isInPlace, hasChanges };
}

export async function unmergedAmong(
  { workspace, branches, base, history }: Overview,
  names: string[],
): Promise<string[]> {
  const tips = names.map((branch) => ({
    branch,
    heldBranch: null,
    head: branches.get(branchRef(branch))?.commit ?? null,
    adminDir: workspace.repository.commonDir,
  }));
  const integrations = await history.integrations(tips, base);
  return names.filter((_, at) => !isMerged(integrations[at] ?? 'unmerged'));
}

async function methodObstacle(
  { repository }: Workspace,
  { branch, from, onto, since }: Conflict,
  merges: boolean,
  inherited: Inheritance | undefined,
): Promise<string | undefined> {
  if (!merges)
    return (await hasMergeWithChanges(repository, from, [onto, since]))
      ? `a rebase would lose changes made in its merge commits; ${advice('sync-method', 'merge')}`
      : undefined;
  if (!inherited?.leftBehind.length) return undefined;
  // A merge would keep that branch's commits and take their changes out, so that it would later pass for merged.
  const { gitConfig } = repository;
  const isHeir = (name: string): boolean =>
    [name, ...ancestorsOf(gitConfig, name)].some(
      (each) => each === branch || recordedBase(gitConfig, each) === since,
    );
  const former = (await branchesContaining(repository, since)).find((name) => !isHeir(name));
  return former && `a merge cannot take it off ${former}; ${advice('sync-method', 'rebase')}`;
}
