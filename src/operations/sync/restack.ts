import { explainError, LwtError } from '../../base/errors.ts';
import { isAncestor, reflogForkPoint } from '../../git/ancestry.ts';
import { type Branches, branchRef, readBranches } from '../../git/branches.ts';
import { GitTooOld } from '../../git/merge-in-memory.ts';
import { MergeConflict, mergeParent, rebaseCommits } from '../../git/rewrite.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { PendingSync } from '../../storage/journal-format.ts';
import { type DefaultBranch, findDefaultBranch } from '../default-branch.ts';
import type { Front } from '../front.ts';
import { HistoryFacts, isMerged } from '../history-facts.ts';
import type { Recorder } from '../journal/step-context.ts';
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

export type Conflict = Pick<PendingSync, 'branch' | 'from' | 'onto' | 'since' | 'parent'>;

/** Brings one branch onto its parent in memory. On a conflict it changes nothing and says what to redo for real. */
export async function restack(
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
  const since = (await inheritedTip(workspace, branch, from)) ?? onto;
  const plan = { branch, from, onto, since, parent };
  front.progress(`Syncing ${branch}`);
  try {
    const bench = { ...front, path: worktree.path };
    const what = `Syncing ${branch}`;
    // A branch that was put on another parent may contain the new one, and still has to shed the old.
    const isThere =
      (await isAncestor(worktree, onto, from)) && (merges || (await isAncestor(worktree, since, onto)));
    const to = isThere
      ? from
      : await (merges
          ? mergeParent(bench, from, onto, since, what, `Merge ${parent ?? base.name} into ${branch}`)
          : rebaseCommits(bench, from, onto, what, since));
    await land(journal, workspace, plan, to);
    return {
      branch,
      outcome: to === from ? 'up to date' : merges ? 'merged' : 'rebased',
      detail: parent ?? base.name,
    };
  } catch (error) {
    if (error instanceof MergeConflict || error instanceof GitTooOld) return plan;
    throw error;
  }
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

/** The last commit that the branch has from its parent. It is why an amended or squashed parent's old commits are left behind. */
async function inheritedTip(
  { repository }: Workspace,
  branch: string,
  head: string,
): Promise<string | undefined> {
  const parent = parentOf(repository.gitConfig, branch);
  const candidates = [
    recordedBase(repository.gitConfig, branch),
    parent && (await reflogForkPoint(repository, branchRef(parent), head)),
  ];
  let newest: string | undefined;
  for (const candidate of candidates) {
    if (
      candidate &&
      (await isAncestor(repository, candidate, head)) &&
      (!newest || (await isAncestor(repository, newest, candidate)))
    )
      newest = candidate;
  }
  return newest;
}
