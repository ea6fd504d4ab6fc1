import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import type { Settings } from '../../config/schema.ts';
import type { Divergence } from '../../git/ancestry.ts';
import { countDivergence } from '../../git/ancestry.ts';
import { branchRef } from '../../git/branches.ts';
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
import type { Workspace } from '../repository/workspace.ts';
import { type Inheritance, staleInheritance } from '../stack/inheritance.ts';
import type { Ui } from '../ui.ts';
import { withCheckoutOf } from '../worktrees/checkouts.ts';
import { checkWayIsClear } from '../worktrees/way-is-clear.ts';

export type MergeMethod = Settings['merge_method'];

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

export async function planAbsorb(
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
  const { inherited, ahead, behind, since } = await replayOf(workspace, worktree, target, method);
  if (since) await requireRebasable(worktree, name, [target, since]);
  const hint = `Nothing was changed. ${advice('sync-first', worktree.label)}`;
  const rebase = since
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

/** `since` is set when the branch's commits after it are replayed on `target` first. */
export async function replayOf(
  workspace: Workspace,
  worktree: Worktree,
  target: string,
  method: MergeMethod,
): Promise<Divergence & { inherited: Inheritance | undefined; since: string | undefined }> {
  const head = worktree.head ?? '';
  const inherited = await staleInheritance(workspace, worktree.branch ?? '', head, target);
  const { ahead, behind } = await countDivergence(workspace.repository, target, head);
  // Whatever the method, only the branch's own commits go in.
  const since = inherited?.since ?? (method === 'rebase' && behind > 0 && ahead > 0 ? target : undefined);
  return { inherited, ahead, behind, since };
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

/** Resolves with the worktree as it is afterwards, and the commit that the target is at. */
export async function landOne(
  journal: OpenEntry,
  workspace: Workspace,
  worktree: Worktree,
  plan: AbsorbPlan,
  ui: Ui,
): Promise<{ landed: Worktree; head: string }> {
  const landed = await rebaseSource(journal, worktree, plan, ui);
  const head = plan.hasNothingNew
    ? plan.target
    : await withCheckoutOf(journal, workspace, plan.into, ui, (target) =>
        mergeSource(journal, target, landed, plan, ui),
      );
  return { landed, head };
}
