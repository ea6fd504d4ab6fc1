import { LwtError } from '../../base/errors.ts';
import { branchesContaining, hasMergeWithChanges, isAncestor } from '../../git/ancestry.ts';
import type { AttendedGit } from '../../git/attended.ts';
import { type Branch, type Branches, branchRef, readBranches } from '../../git/branches.ts';
import { withExtraParent } from '../../git/grafts.ts';
import { DEEPEN, predictMerge, predictRebase, requireCommonHistory } from '../../git/predict.ts';
import { nameForGit } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import type { PendingSync } from '../../storage/journal-format.ts';
import { type DefaultBranch, findDefaultBranch } from '../default-branch.ts';
import type { Front } from '../front.ts';
import { MERGE_FLAGS, type NamedCommit, rebasePlan } from '../git-plans.ts';
import { HistoryFacts, isMerged } from '../history-facts.ts';
import { type Inheritance, leftBehindNote, staleInheritance } from '../inheritance.ts';
import { type GitPlan, letGitWrite } from '../journal/git-step.ts';
import { type OpenEntry, pinPrefix } from '../journal/open-entry.ts';
import { moveRef } from '../journal/ref-steps.ts';
import type { Recorder } from '../journal/step-context.ts';
import { reread } from '../journal/transaction.ts';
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
    const result = await skippingIfRefused(journal, branch, async () =>
      restack(journal, await reread(stale), branch, merges, front),
    );
    if ('outcome' in result) results.push(result);
    else {
      journal.entry.pending = { ...result, merges, queue: queue.slice(index + 1) };
      journal.finish('paused');
      break;
    }
  }
  return results;
}

/** One branch with work in the way does not hold up the others. */
async function skippingIfRefused<Result>(
  journal: OpenEntry,
  branch: string,
  work: () => Promise<Result>,
): Promise<Result | SyncResult> {
  const floor = journal.entry.steps.length;
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof LwtError && error.code === 'refused')) throw error;
    if (journal.entry.steps.length > floor) await journal.takeBackTo(floor);
    return {
      branch,
      outcome: 'skipped',
      detail: `${error.message}${error.hint === DEEPEN ? `. ${DEEPEN}` : ''}`,
    };
  }
}

/** Has git bring one branch onto its parent. A conflict is left in its worktree. */
async function restack(
  journal: OpenEntry,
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
  const tip = (parent && branches.get(branchRef(parent))) || (await newestTip(worktree, branches, base));
  const onto = tip.commit;
  const baseName = parent ?? base.name;
  await requireCommonHistory(repository, from, onto, `${branch} and ${baseName}`);
  const inherited = await staleInheritance(workspace, branch, from, onto);
  const plan = { branch, from, onto, since: inherited?.since ?? onto, parent, baseName };
  // A branch that was put on another parent may contain the new one, and still has to shed the old.
  const isThere = !inherited && (await isAncestor(worktree, onto, from));
  const obstacle = isThere ? undefined : await methodObstacle(workspace, plan, merges, inherited);
  if (obstacle) return skip(obstacle);
  front.progress(`Syncing ${branch}`);
  if (inherited?.leftBehind.length) front.notice(leftBehindNote(branch, baseName, inherited));
  let to = from;
  if (!isThere) {
    const named = { commit: onto, name: await nameForGit(worktree, tip.ref) };
    const gitPlan = merges
      ? await mergePlan(journal, worktree, plan, named)
      : rebasePlan(
          `Syncing ${branch}`,
          await predictRebase(worktree, from, onto, plan.since),
          named,
          inherited?.since,
        );
    const { head, paused } = await letGitWrite(journal, worktree, { ...gitPlan, mayPause: true }, front);
    if (paused) return { ...plan, branches: paused.branches };
    to = head;
  }
  await recordParent(journal, workspace, plan);
  return { branch, outcome: to === from ? 'up to date' : merges ? 'merged' : 'rebased', detail: baseName };
}

/** What the branch inherited is the base of the merge, even if its parent has rewritten that since. */
async function mergePlan(
  journal: OpenEntry,
  worktree: Worktree,
  { branch, from, since }: Conflict,
  onto: NamedCommit,
): Promise<GitPlan> {
  const base = since === onto.commit ? undefined : since;
  const args = ['merge', ...MERGE_FLAGS, '--no-squash', '--commit', onto.name];
  const run = (git: AttendedGit): Promise<string> =>
    base
      ? withExtraParent(worktree, `${pinPrefix(journal.entry.id)}/replace/`, onto.commit, base, (env) =>
          git([...args, '--no-ff'], env),
        )
      : git(args);
  const { trees } = await predictMerge(worktree, from, onto.commit, base);
  return { action: `merge ${onto.name}`, what: `Syncing ${branch}`, trees, targets: [onto.commit], run };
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

export async function recordParent(
  journal: Recorder,
  workspace: Workspace,
  { branch, onto, parent }: Pick<Conflict, 'branch' | 'onto' | 'parent'>,
): Promise<void> {
  const { gitConfig } = workspace.repository;
  if (parentOf(gitConfig, branch) === undefined && recordedBase(gitConfig, branch) === undefined) return;
  await setParent(journal, branch, parent);
  await setBase(journal, branch, parent && onto);
}

/** Catches the local default branch up with its upstream, where that needs no merge. */
export async function fastForwardDefault(
  journal: OpenEntry,
  workspace: Workspace,
  front: Front,
): Promise<SyncResult[]> {
  const base = findDefaultBranch(workspace.repository, await readBranches(workspace.repository));
  if (
    !base?.upstreamCommit ||
    base.upstreamCommit === base.commit ||
    !(await isAncestor(workspace.repository, base.commit, base.upstreamCommit))
  )
    return [];
  const { name, ref, commit: from, upstreamCommit: to } = base;
  const holder = holderOf(workspace.worktrees, name);
  const run: GitPlan['run'] = (git) => git(['merge', ...MERGE_FLAGS, '--no-squash', '--ff-only', to]);
  return [
    await skippingIfRefused(journal, name, async (): Promise<SyncResult> => {
      if (holder)
        await letGitWrite(
          journal,
          holder,
          { action: 'pull', what: `Updating ${name}`, trees: [to], run },
          front,
        );
      else await moveRef(journal, { ref, from, to, holder: null }, 'pull: Fast-forward');
      return { branch: name, outcome: 'fast-forwarded', detail: 'its upstream' };
    }),
  ];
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
  workspace: Workspace,
  branches: Branches,
  base: DefaultBranch,
  branch: string,
): Promise<boolean> {
  const tip = {
    branch,
    heldBranch: null,
    head: branches.get(branchRef(branch))?.commit ?? null,
    adminDir: workspace.repository.commonDir,
  };
  return isMerged(await new HistoryFacts(() => workspace).integration(tip, base));
}

/** The default branch, or its upstream where that is simply ahead. */
async function newestTip(
  worktree: Worktree,
  branches: Branches,
  base: DefaultBranch,
): Promise<{ ref: string; commit: string }> {
  const { commit, upstreamCommit } = base;
  if (!upstreamCommit || upstreamCommit === commit || !(await isAncestor(worktree, commit, upstreamCommit)))
    return base;
  const isCopy = ({ isRemote, name, commit: tip }: Branch): boolean =>
    isRemote && tip === upstreamCommit && name.endsWith(`/${base.name}`);
  return [...branches.values()].find(isCopy) ?? { ref: upstreamCommit, commit: upstreamCommit };
}
