import { explainError, LwtError } from '../../base/errors.ts';
import { branchesContaining, hasMergeWithChanges, isAncestor } from '../../git/ancestry.ts';
import { type Branches, branchRef, readBranches } from '../../git/branches.ts';
import { GitTooOld } from '../../git/merge-in-memory.ts';
import { MergeConflict, MergesWouldBeLost, mergeParent, rebaseCommits } from '../../git/rewrite.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { PendingSync } from '../../storage/journal-format.ts';
import { type DefaultBranch, findDefaultBranch } from '../default-branch.ts';
import type { Front } from '../front.ts';
import { HistoryFacts, isMerged } from '../history-facts.ts';
import { type Inheritance, leftBehindNote, staleInheritance } from '../inheritance.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import type { Recorder } from '../journal/step-context.ts';
import { reread } from '../journal/transaction.ts';
import { holderOf, moveBranch } from '../move-branch.ts';
import { setBase, setParent } from '../reparent.ts';
import { ancestorsOf, parentOf, recordedBase } from '../stack.ts';
import type { Workspace } from '../workspace.ts';

export interface SyncResult {
  branch: string;
  outcome: 'rebased' | 'merged' | 'fast-forwarded' | 'up to date' | 'skipped';
  /** What it is now on, or why it was skipped. */
  detail: string;
}

type Conflict = Omit<PendingSync, 'merges' | 'queue'>;

const NEEDS_MERGE = 'a rebase would lose changes made in its merge commits; use --method merge';

/** Goes through the branches in order, and pauses the journal entry at the first that conflicts. */
export async function restackAll(
  journal: OpenEntry,
  stale: Workspace,
  branches: string[],
  merges: boolean,
  front: Front,
): Promise<SyncResult[]> {
  const existing = await readBranches(stale.repository);
  const queue = [...new Set(branches)].filter((branch) => existing.has(branchRef(branch)));
  const results: SyncResult[] = [];
  for (const [index, branch] of queue.entries()) {
    const result = await restack(journal, await reread(stale), branch, merges, front);
    if ('outcome' in result) results.push(result);
    else {
      journal.entry.pending = { ...result, merges, queue: queue.slice(index + 1) };
      journal.finish('paused');
      break;
    }
  }
  return results;
}

/** Brings one branch onto its parent in memory. On a conflict it changes nothing and says what to redo for real. */
async function restack(
  journal: Recorder,
  workspace: Workspace,
  branch: string,
  merges: boolean,
  front: Front,
): Promise<SyncResult | Conflict> {
  const { repository } = workspace;
  const skip = (detail: string): SyncResult => ({ branch, outcome: 'skipped', detail });
  const branches = await readBranches(repository);
  const base = findDefaultBranch(repository, branches);
  const worktree = holderOf(workspace.worktrees, branch);
  if (!worktree?.head || !base) return skip('it has no worktree');
  if (worktree.isMissing || worktree.operation)
    return skip(`${worktree.label} is ${worktree.operation ?? 'missing'}`);
  if (await isFinished(workspace, branches, base, branch)) return skip('it is merged');
  if (isDirty(await readStatus(worktree.path))) return skip(`${worktree.label} has uncommitted changes`);
  const from = worktree.head;
  const parent = await livingParent(workspace, branches, base, branch);
  const onto = (parent && branches.get(branchRef(parent))?.commit) || (await newestTip(worktree, base));
  const inherited = await staleInheritance(workspace, branch, from, onto);
  const baseName = parent ?? base.name;
  const plan = { branch, from, onto, since: inherited?.since ?? onto, parent, baseName };
  // A branch that was put on another parent may contain the new one, and still has to shed the old.
  const isThere = !inherited && (await isAncestor(worktree, onto, from));
  const obstacle = isThere ? undefined : await methodObstacle(workspace, plan, merges, inherited);
  if (obstacle) return skip(obstacle);
  front.progress(`Syncing ${branch}`);
  if (inherited?.leftBehind.length) front.notice(leftBehindNote(branch, baseName, inherited));
  try {
    const bench = { ...front, path: worktree.path };
    const what = `Syncing ${branch}`;
    const to = isThere
      ? from
      : await (merges
          ? mergeParent(bench, from, onto, plan.since, what, `Merge ${baseName} into ${branch}`)
          : rebaseCommits(bench, from, onto, what, plan.since));
    await land(journal, workspace, plan, to);
    return { branch, outcome: to === from ? 'up to date' : merges ? 'merged' : 'rebased', detail: baseName };
  } catch (error) {
    if (error instanceof MergesWouldBeLost) return skip(NEEDS_MERGE);
    if (error instanceof MergeConflict || error instanceof GitTooOld) return plan;
    throw error;
  }
}

async function methodObstacle(
  { repository }: Workspace,
  { branch, from, onto, since }: Conflict,
  merges: boolean,
  inherited: Inheritance | undefined,
): Promise<string | undefined> {
  if (!merges) return (await hasMergeWithChanges(repository, from, [onto, since])) ? NEEDS_MERGE : undefined;
  if (!inherited?.leftBehind.length) return undefined;
  // A merge would keep that branch's commits and take their changes out, so that it would later pass for merged.
  const { gitConfig } = repository;
  const isHeir = (name: string): boolean =>
    [name, ...ancestorsOf(gitConfig, name)].some(
      (each) => each === branch || recordedBase(gitConfig, each) === since,
    );
  const former = (await branchesContaining(repository, since)).find((name) => !isHeir(name));
  return former && `a merge cannot take it off ${former}; use --method rebase`;
}

export async function land(
  journal: Recorder,
  workspace: Workspace,
  { branch, from, onto, parent }: Conflict,
  to: string,
): Promise<void> {
  const { gitConfig } = workspace.repository;
  await moveBranch(journal, workspace, { branch, from, to, reason: 'rebase (finish): synced by lwt' });
  if (parentOf(gitConfig, branch) === undefined && recordedBase(gitConfig, branch) === undefined) return;
  await setParent(journal, branch, parent);
  await setBase(journal, branch, parent && onto);
}

/** Catches the local default branch up with its upstream, where that needs no merge. */
export async function fastForwardDefault(journal: Recorder, workspace: Workspace): Promise<SyncResult[]> {
  const base = findDefaultBranch(workspace.repository, await readBranches(workspace.repository));
  if (
    !base?.upstreamCommit ||
    base.upstreamCommit === base.commit ||
    !(await isAncestor(workspace.repository, base.commit, base.upstreamCommit))
  )
    return [];
  const stepsBefore = journal.entry.steps.length;
  try {
    await moveBranch(journal, workspace, {
      branch: base.name,
      from: base.commit,
      to: base.upstreamCommit,
      reason: 'pull: Fast-forward',
    });
    return [{ branch: base.name, outcome: 'fast-forwarded', detail: 'its upstream' }];
  } catch (error) {
    if (!(error instanceof LwtError) || journal.entry.steps.length > stepsBefore) throw error;
    return [{ branch: base.name, outcome: 'skipped', detail: explainError(error).message }];
  }
}

/** The nearest ancestor that still exists and has not been merged; undefined for the default branch. */
async function livingParent(
  workspace: Workspace,
  branches: Branches,
  base: DefaultBranch,
  branch: string,
): Promise<string | undefined> {
  for (const ancestor of ancestorsOf(workspace.repository.gitConfig, branch)) {
    if (branches.has(branchRef(ancestor)) && !(await isFinished(workspace, branches, base, ancestor)))
      return ancestor;
  }
  return undefined;
}

async function isFinished(
  { repository }: Workspace,
  branches: Branches,
  base: DefaultBranch,
  branch: string,
): Promise<boolean> {
  const tip = {
    branch,
    heldBranch: null,
    head: branches.get(branchRef(branch))?.commit ?? null,
    adminDir: repository.commonDir,
  };
  return isMerged(await new HistoryFacts(repository.commonDir).integration(tip, base));
}

async function newestTip(worktree: Worktree, { commit, upstreamCommit }: DefaultBranch): Promise<string> {
  return upstreamCommit && (await isAncestor(worktree, commit, upstreamCommit)) ? upstreamCommit : commit;
}
