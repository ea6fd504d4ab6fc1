import { debug } from '../../base/debug-log.ts';
import { LwtError } from '../../base/errors.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { withExtraParent } from '../../git/grafts.ts';
import type { InteractiveGit } from '../../git/interactive.ts';
import { DEEPEN, predictMerge, predictRebase } from '../../git/predict.ts';
import { nameForGit } from '../../git/refs.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import { MERGE_FLAGS, type NamedCommit, rebasePlan } from '../changes/git-plans.ts';
import { rebaseAside } from '../history/rebase-aside.ts';
import { type GitPlan, letGitWrite } from '../journal/git-step.ts';
import { type OpenEntry, pinPrefix } from '../journal/open-entry.ts';
import { moveRef } from '../journal/ref-steps.ts';
import type { Recorder } from '../journal/step-context.ts';
import type { DefaultBranch } from '../repository/default-branch.ts';
import { baseNamed, findDefaultBranch } from '../repository/default-branch.ts';
import { HistoryFacts } from '../repository/history-facts.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { checkWayIsClear } from '../worktrees/way-is-clear.ts';
import { leftBehindNote } from './inheritance.ts';
import {
  type Conflict,
  type Overview,
  planRestack,
  type Restack,
  readOverview,
  type SyncResult,
  unmergedAmong,
} from './plan-restack.ts';
import { setBase, setParent } from './reparent.ts';
import { ancestorsOf, parentOf, recordedBase } from './stack.ts';

/** Goes through the branches in order, and pauses the journal entry at the first that conflicts. With `takesDirty`, one with uncommitted changes is rebased too, unless that meets them or a conflict. */
export async function restackAll(
  journal: OpenEntry,
  stale: Workspace,
  branches: string[],
  merges: boolean,
  ui: Ui,
  { takesDirty = false, neverPauses = false } = {},
): Promise<SyncResult[]> {
  const history = new HistoryFacts(() => stale);
  const first = await readOverview(stale, history);
  const queue = [...new Set(branches)].filter((branch) => first.branches.has(branchRef(branch)));
  // One batch now answers what is asked for each branch later.
  await unmergedAmong(first, queue).catch(debug);
  let last: Overview | undefined = first;
  const results: SyncResult[] = [];
  for (const [index, branch] of queue.entries()) {
    const result = await skippingIfRefused(journal, branch, async () => {
      ui.progress(`Syncing ${branch}`);
      // Reading every worktree again for each branch would be quadratic, so that is done only around a change.
      const likely = last && (await planRestack(last, branch, merges, takesDirty));
      if (likely && 'outcome' in likely) return likely;
      const overview = await readOverview(stale, history);
      const plan = await planRestack(overview, branch, merges, takesDirty);
      last = 'outcome' in plan ? overview : undefined;
      if ('outcome' in plan) return plan;
      if (neverPauses && !plan.isInPlace && (await wouldConflict(plan, merges)))
        return { branch, outcome: 'skipped', detail: 'it would conflict' } as const;
      return restack(journal, overview.workspace, plan, merges, ui, !neverPauses);
    });
    if ('outcome' in result) results.push(result);
    else {
      journal.entry.pending = { ...result, merges, queue: queue.slice(index + 1) };
      journal.finish('paused');
      break;
    }
  }
  return results;
}

async function wouldConflict(
  { worktree, move: { from, onto, since } }: Restack,
  merges: boolean,
): Promise<boolean> {
  return Boolean(
    (await (merges ? predictMerge(worktree, from, onto) : predictRebase(worktree, from, onto, since)))
      .conflicts,
  );
}

/** One branch with work in the way does not hold up the others. */
export async function skippingIfRefused<Result>(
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
  { worktree, move: plan, ref, inherited, isInPlace, hasChanges }: Restack,
  merges: boolean,
  ui: Ui,
  mayPause: boolean,
): Promise<SyncResult | Conflict> {
  const { branch, from, onto, baseName } = plan;
  if (inherited?.leftBehind.length) ui.notice(leftBehindNote(branch, baseName, inherited));
  let to = from;
  if (!isInPlace && hasChanges) {
    const { trees, conflicts } = await predictRebase(worktree, from, onto, plan.since);
    if (conflicts)
      throw new LwtError('refused', `${worktree.label} has uncommitted changes, and would conflict`);
    await checkWayIsClear(worktree, from, trees.slice(-1));
    to = await rebaseAside(
      journal,
      workspace,
      worktree,
      (git) => git(['rebase', '--onto', onto, plan.since]),
      ui,
    );
  } else if (!isInPlace) {
    const named = { commit: onto, name: await nameForGit(worktree, ref) };
    const gitPlan = merges
      ? await mergePlan(journal, worktree, plan, named)
      : rebasePlan(
          `Syncing ${branch}`,
          await predictRebase(worktree, from, onto, plan.since),
          named,
          inherited?.since,
        );
    const { head, paused } = await letGitWrite(journal, worktree, { ...gitPlan, mayPause }, ui);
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
  const run = (git: InteractiveGit): Promise<string> =>
    base
      ? withExtraParent(worktree, `${pinPrefix(journal.entry.id)}/replace/`, onto.commit, base, (env) =>
          git([...args, '--no-ff'], env),
        )
      : git(args);
  const { trees } = await predictMerge(worktree, from, onto.commit, base);
  return { action: `merge ${onto.name}`, what: `Syncing ${branch}`, trees, targets: [onto.commit], run };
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

/** Catches up the default branch, and the lasting ones that `queue` stands on, with their upstreams, where that needs no merge. */
export async function fastForwardBases(
  journal: OpenEntry,
  workspace: Workspace,
  queue: readonly string[],
  ui: Ui,
): Promise<SyncResult[]> {
  const { repository } = workspace;
  const branches = await readBranches(repository);
  const below = queue.flatMap((branch) => ancestorsOf(repository.gitConfig, branch));
  const lasting = below.length > 0 ? below.filter(await lastingBranches(workspace)) : [];
  const results: SyncResult[] = [];
  for (const name of new Set([findDefaultBranch(repository, branches)?.name, ...lasting])) {
    const base = name && baseNamed(repository, branches, name);
    if (base) results.push(...(await fastForward(journal, workspace, base, ui)));
  }
  return results;
}

async function fastForward(
  journal: OpenEntry,
  workspace: Workspace,
  base: DefaultBranch,
  ui: Ui,
): Promise<SyncResult[]> {
  if (
    !base.upstreamCommit ||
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
          ui,
        );
      else await moveRef(journal, { ref, from, to, holder: null }, 'pull: Fast-forward');
      return { branch: name, outcome: 'fast-forwarded', detail: 'its upstream' };
    }),
  ];
}
