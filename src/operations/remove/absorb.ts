import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import type { Settings } from '../../config/schema.ts';
import { countDivergence } from '../../git/ancestry.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import type { InteractiveGit } from '../../git/interactive.ts';
import { squashMessage, withMessageFile } from '../../git/messages.ts';
import {
  type Prediction,
  predictMerge,
  predictRebase,
  requireClean,
  requireCommonHistory,
} from '../../git/predict.ts';
import { nameForGit, readRef } from '../../git/refs.ts';
import { forgetOperation } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { holderOf, type Worktree } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { MERGE_FLAGS, rebasePlan, requireRebasable } from '../changes/git-plans.ts';
import { withChangesSetAside } from '../changes/set-aside.ts';
import { type GitPlan, letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { type Inheritance, leftBehindNote, staleInheritance } from '../stack/inheritance.ts';
import type { Ui } from '../ui.ts';
import { withCheckoutOf } from '../worktrees/checkouts.ts';
import { checkWayIsClear, requireAtRest } from '../worktrees/way-is-clear.ts';
import { requireRemovable } from './obstacle.ts';
import { removeWorktrees, type TerminateOptions } from './remove.ts';

export type MergeMethod = Settings['merge_method'];

export interface AbsorbOptions extends TerminateOptions {
  method?: MergeMethod;
  keepsWorktree?: boolean;
}

export interface Absorbed {
  into: string;
  method: MergeMethod;
  head: string;
}

/** The branch that a worktree would be absorbed into. Refuses a worktree that cannot be. */
export async function absorbTarget(
  workspace: Workspace,
  worktree: Worktree,
  keepsWorktree = false,
): Promise<string> {
  const base = findDefaultBranch(workspace.repository, await readBranches(workspace.repository));
  requireRemovable(workspace, keepsWorktree ? { ...worktree, lockReason: null } : worktree);
  requireAtRest(worktree);
  const target = await baseOf(workspace, worktree);
  if (!target?.ref.startsWith('refs/heads/'))
    throw new LwtError('not_found', 'There is no local default branch to absorb into', {
      hint: 'Check it out once first.',
    });
  if (worktree.branch === base?.name)
    throw new LwtError('refused', `${worktree.label} has the default branch itself`, {
      hint: 'Choose another worktree.',
    });
  if ((await readStatus(worktree.path)).files.length > 0) {
    throw new LwtError('refused', `${worktree.label} has uncommitted changes`, {
      hint: 'Commit or discard them first.',
    });
  }
  return target.name;
}

/** Brings a worktree's commits into its target branch, and removes it. A conflict changes nothing. */
export async function absorb(
  stale: Workspace,
  seen: Worktree,
  options: AbsorbOptions,
  ui: Ui,
): Promise<Absorbed> {
  const into = await absorbTarget(stale, seen, options.keepsWorktree);
  const method = options.method ?? stale.config.settings.merge_method;
  ui.progress(`Bringing ${seen.label} into ${into}`);
  // Predicted before any hook runs, so that a conflict leaves no trace at all.
  let plan = await planAbsorb(stale, seen, into, method);
  if (plan.inherited?.leftBehind.length) ui.notice(leftBehindNote(plan.name, into, plan.inherited));
  let head = plan.target;
  const land = async (journal: OpenEntry, workspace: Workspace): Promise<Worktree> => {
    const worktree = sameWorktree(workspace, seen);
    if (worktree.head !== seen.head || (await readRef(workspace.repository, branchRef(into))) !== plan.target)
      plan = await planAbsorb(workspace, worktree, into, method);
    const rebased = await rebaseSource(journal, worktree, plan, ui);
    head = plan.hasNothingNew
      ? plan.target
      : await withCheckoutOf(journal, workspace, into, ui, (target) =>
          mergeSource(journal, target, rebased, plan, ui),
        );
    return rebased;
  };
  if (options.keepsWorktree) await transact(stale, 'absorb', `absorb ${seen.label}`, land);
  else {
    const removal = {
      ...options,
      kind: 'absorb',
      branch: 'delete',
      isIntegrated: true,
      first: land,
    } as const;
    await removeWorktrees(stale, [seen], removal, ui);
  }
  return { into, method, head };
}

interface AbsorbPlan {
  into: string;
  /** The commit that `into` is at. */
  target: string;
  name: string;
  what: string;
  method: MergeMethod;
  inherited: Inheritance | undefined;
  hasNothingNew: boolean;
  /** Set when the worktree's branch is rebased first. */
  rebase: Prediction | undefined;
  merge: Prediction;
}

async function planAbsorb(
  workspace: Workspace,
  worktree: Worktree,
  into: string,
  method: MergeMethod,
): Promise<AbsorbPlan> {
  const { repository } = workspace;
  const target = await readRef(repository, branchRef(into));
  const { head } = worktree;
  if (!target || !head) throw new LwtError('refused', `${target ? worktree.label : into} has no commits`);
  const name = worktree.branch ?? worktree.label;
  const what = `Absorbing ${name} into ${into}`;
  await requireCommonHistory(repository, target, head, `${name} and ${into}`);
  const inherited = await staleInheritance(workspace, worktree.branch ?? '', head, target);
  const { ahead, behind } = await countDivergence(repository, target, head);
  const since = inherited?.since ?? target;
  // Whatever the method, only the branch's own commits go in.
  const rebases = inherited !== undefined || (method === 'rebase' && behind > 0 && ahead > 0);
  if (rebases) await requireRebasable(worktree, name, [target, since]);
  const hint = `Nothing was changed. ${advice('sync-first', worktree.label)}`;
  const rebase = rebases
    ? requireClean(await predictRebase(worktree, head, target, since), what, hint)
    : undefined;
  const merge =
    rebase || behind === 0
      ? { trees: [rebase?.trees.at(-1) ?? head] }
      : requireClean(await predictMerge(worktree, target, head), what, hint);
  if (rebase) await checkWayIsClear(worktree, head, rebase.trees);
  const holder = holderOf(workspace.worktrees, into);
  if (holder && ahead > 0) await checkWayIsClear(holder, target, merge.trees);
  return { into, target, name, what, method, inherited, hasNothingNew: ahead === 0, rebase, merge };
}

async function rebaseSource(
  journal: OpenEntry,
  worktree: Worktree,
  plan: AbsorbPlan,
  ui: Ui,
): Promise<Worktree> {
  const { into, target, what, rebase, inherited } = plan;
  if (!rebase) return worktree;
  const onto = { commit: target, name: await nameForGit(worktree, branchRef(into)) };
  const { head } = await letGitWrite(journal, worktree, rebasePlan(what, rebase, onto, inherited?.since), ui);
  return { ...worktree, head };
}

async function mergeSource(
  journal: OpenEntry,
  target: Worktree,
  source: Worktree,
  plan: AbsorbPlan,
  ui: Ui,
): Promise<string> {
  const { what, method } = plan;
  const [from, head] = [target.head ?? '', source.head ?? ''];
  if (from !== plan.target) throw new NewerWork(`${plan.into} has just been given a new commit`);
  const name = source.branch ? await nameForGit(target, branchRef(source.branch)) : head;
  const trees = plan.rebase ? [head] : plan.merge.trees;
  const merge = (...flags: string[]): string[] => ['merge', ...MERGE_FLAGS, ...flags, name];
  const gitPlan = { action: `merge ${name}`, what, trees, targets: [head] };
  if (method === 'rebase')
    return (
      await letGitWrite(
        journal,
        target,
        { ...gitPlan, run: (git) => git(merge('--ff-only', '--no-squash')) },
        ui,
      )
    ).head;
  const message = method === 'squash' ? await squashMessage(target, from, head) : '';
  const squash = async (git: InteractiveGit): Promise<void> => {
    await git(merge('--squash', '--ff'));
    if ((await readStatus(target.path)).staged > 0)
      await withMessageFile(target, message, (file) => git(['commit', '--quiet', file]));
    else await forgetOperation(target);
  };
  const chosen: GitPlan =
    method === 'squash'
      ? { ...gitPlan, action: `squash ${name}`, run: squash }
      : { ...gitPlan, run: (git) => git(merge('--no-ff', '--no-squash', '--commit')) };
  await checkWayIsClear(target, from, trees);
  return (
    await withChangesSetAside(journal, target, 'staged', () => letGitWrite(journal, target, chosen, ui))
  ).head;
}
