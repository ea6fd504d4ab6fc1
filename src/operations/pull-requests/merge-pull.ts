import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { mayHaveArrived } from '../../forge/api.ts';
import type { Forge, Mergeability, MergeWay, PullRequest } from '../../forge/forge.ts';
import { isOpen, nameOf } from '../../forge/forge.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { noteNotReversible } from '../journal/transaction.ts';
import { requireRemovable } from '../remove/obstacle.ts';
import type { TerminateOptions } from '../remove/remove.ts';
import { approveRemovalHooks } from '../remove/remove.ts';
import { assessRisks, readRemovalFacts, reasonToKeep } from '../remove/risks.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { finishMerge, requireArrived } from './after-merge.ts';
import { isUnderWay, readChecks, waitForChecks, watchForge } from './checks.ts';
import { requirePull } from './pull-requests.ts';
import { requireOnlyOwnCommits, requireRightBase } from './target.ts';

export interface MergePullOptions extends TerminateOptions {
  method?: MergeWay;
  keepsWorktree?: boolean;
  /** The base that the user means it to go into, where that is not the branch's parent. */
  base?: string;
  /** Leave the waiting to the forge. */
  isDeferred?: boolean;
  deletesRemoteBranch?: boolean;
}

export interface MergedPull {
  worktree: Worktree;
  pull: PullRequest;
  isRemoved: boolean;
}

/**
 * Merges the commit that the worktree has, once its checks have passed, then removes the worktree. With `isDeferred`
 * the pull request may still be open afterwards, and the worktree then stays.
 */
export async function mergePull(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: MergePullOptions,
  ui: Ui,
): Promise<MergedPull> {
  const pull = await requireMergeable(workspace, forge, worktree, options);
  const { branch: target, abandoned } = await requireRightBase(
    workspace,
    forge,
    worktree,
    pull,
    options.base,
  );
  if (pull.state === 'open' && !options.base) {
    if (abandoned.has(target))
      throw new LwtError(
        'refused',
        `${nameOf(forge, pull)} aims at ${target}, whose own pull request was closed`,
        { hint: `Put ${worktree.label} on another parent, or name ${target} as the base.` },
      );
    await requireOnlyOwnCommits(workspace, forge, worktree, target, ui);
  }
  // Trust is asked for before the wait for checks, when the user is still at the keyboard.
  const approvedHooks = options.keepsWorktree
    ? undefined
    : (options.approvedHooks ?? (await approveRemovalHooks(workspace, options, ui)));
  if (pull.state === 'open') await sendMerge(workspace, forge, worktree, pull, options, ui);
  const now = await requirePull(workspace, forge, worktree);
  if (options.isDeferred && isOpen(now)) {
    await noteNotReversible(
      workspace,
      'merge',
      `schedule the merge of ${nameOf(forge, pull)}`,
      `${forge.project.host} will merge it`,
    );
    return { worktree, pull: now, isRemoved: false };
  }
  await requireArrived(workspace, forge, worktree, now, target, ui);
  await finishMerge(workspace, forge, worktree, now, { ...options, approvedHooks }, ui);
  return { worktree, pull: now, isRemoved: !options.keepsWorktree };
}

/** What can be found out before the merge, which cannot be taken back. */
export async function requireMergeable(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  { keepsWorktree }: MergePullOptions,
): Promise<PullRequest> {
  const pull = await requirePull(workspace, forge, worktree);
  const name = nameOf(forge, pull);
  if (pull.state !== 'open' && pull.state !== 'merged')
    throw new LwtError('refused', `${name} is ${pull.state === 'draft' ? 'a draft' : pull.state}`, {
      hint: `See ${pull.url}`,
    });
  if (pull.headCommit !== worktree.head)
    throw new LwtError('refused', `${name} is at another commit than ${worktree.label}`, {
      hint: 'Push or pull first, so that what is merged is what you have seen.',
    });
  if (keepsWorktree) return pull;
  const facts = await readRemovalFacts(workspace);
  requireRemovable(facts.workspace, worktree);
  const reason = reasonToKeep(await assessRisks(facts, worktree));
  if (reason) throw new LwtError('refused', `${worktree.label} ${reason}`, { hint: advice('keep-worktree') });
  return pull;
}

async function sendMerge(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  pull: PullRequest,
  options: MergePullOptions,
  ui: Ui,
): Promise<void> {
  const name = nameOf(forge, pull);
  const first = await forge.mergeability(pull);
  const method = allowedMethod(workspace, first, options.method, ui);
  if (first.state === 'conflicting')
    throw new LwtError('conflict', `${name} conflicts with ${pull.baseBranch}`, {
      hint: advice('sync-first', worktree.label),
    });
  const report = await (options.isDeferred
    ? readChecks(workspace, forge, pull)
    : waitForChecks(workspace, forge, pull, ui));
  const isEarly = options.isDeferred && (isUnderWay(report) || first.state === 'blocked');
  const problems = [
    ...report.checks
      .filter(({ state }) => !['passed', 'skipped', 'pending'].includes(state))
      .map((check) => `${check.name} is ${check.state}`),
    ...report.unmet.map((pattern) => `the required check ${pattern} has not passed`),
  ];
  // The forge does not know `required_checks`, so it could merge before they pass.
  if (isEarly && report.unmet.length > 0 && problems.length === report.unmet.length)
    throw new LwtError('refused', `${name} cannot be left to the forge: ${firstFew(problems, 6)}`, {
      hint: 'Let lwt wait for the checks instead.',
    });
  if (problems.length > 0)
    throw new LwtError('failed', `${name} was not merged: ${firstFew(problems, 6)}`, {
      hint: advice('show-checks'),
    });
  // The wait may have been long, and the forge's guard covers only the commit.
  if ((await forge.pullRequest(pull.number)).baseBranch !== pull.baseBranch)
    throw new LwtError('refused', `${name} has just been aimed at another base`, { hint: `See ${pull.url}` });
  ui.progress(`Merging ${name}`);
  if (isEarly && !forge.mergeLater)
    throw new LwtError('refused', `${forge.project.host} cannot merge ${name} later by itself`, {
      hint: 'Let lwt wait for the checks instead.',
    });
  if (isEarly) return forge.mergeLater?.(pull, method);
  await forge.merge(pull, method, first).catch(async (error: unknown) => {
    if (!mayHaveArrived(error) || (await forge.pullRequest(pull.number).catch(() => pull)).state !== 'merged')
      throw error;
  });
  if (first.hasQueue && !options.isDeferred) await waitInQueue(forge, pull, ui);
}

function allowedMethod(
  { config }: Workspace,
  { methods, hasQueue }: Mergeability,
  chosen: MergeWay | undefined,
  ui: Ui,
): MergeWay {
  const [wanted, [other]] = [chosen ?? config.settings.merge_method, methods];
  // A queue has a method of its own.
  if (hasQueue || !other || methods.includes(wanted)) return wanted;
  if (chosen)
    throw new LwtError('refused', `This repository does not allow the method ${chosen}`, {
      hint: `Choose ${methods.join(' or ')}.`,
    });
  ui.notice(`This repository does not allow the method ${wanted}, so lwt uses ${other}.`);
  return other;
}

async function waitInQueue(forge: Forge, pull: PullRequest, ui: Ui): Promise<void> {
  ui.transfer(`${nameOf(forge, pull)} is in the merge queue`);
  await watchForge(ui, async () =>
    (await forge.mergeability(pull)).state === 'scheduled' ? undefined : true,
  );
}
