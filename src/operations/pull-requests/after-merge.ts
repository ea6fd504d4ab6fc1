import { advice } from '../../base/advice.ts';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { pollFor } from '../../base/pause.ts';
import type { Forge, PullRequest } from '../../forge/forge.ts';
import { nameOf } from '../../forge/forge.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { branchRef } from '../../git/branches.ts';
import { resolveCommit } from '../../git/refs.ts';
import { deleteRemoteBranch, remoteTips } from '../../git/remotes.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { issueOf, moveIssueOn } from '../issues/issues.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { noteNotReversible } from '../journal/transaction.ts';
import { fetchTip, progressOf, requireBranch, whereToPush } from '../remote/remote.ts';
import type { TerminateOptions } from '../remove/remove.ts';
import { removeWorktrees } from '../remove/remove.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { fromProject } from './pull-requests.ts';

/** A forge may say "merged" a moment before its git has the commit. */
const ARRIVAL_PATIENCE_MS = 3000;

/** Refuses unless the worktree's very commit has been merged, and the target has the result. */
export async function requireArrived(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  pull: PullRequest,
  target: string,
  ui: Ui,
): Promise<void> {
  const keep = (reason: string, hint: string): never => {
    throw new LwtError('failed', `${nameOf(forge, pull)} ${reason}, so ${worktree.label} is kept`, { hint });
  };
  if (pull.state !== 'merged') keep('is not merged yet', `See ${pull.url}. ${advice('prune')}`);
  if (pull.baseBranch !== target || pull.headCommit !== worktree.head)
    keep('was merged at another commit, or into another base', `See ${pull.url}`);
  const hasArrived = async (): Promise<true | undefined> => {
    const tip = await fetchTip(workspace, forge.project.remote, branchRef(target), ui);
    const result = pull.mergeCommit && (await resolveCommit(workspace.repository, pull.mergeCommit));
    // GitLab names no commit for a squash or a rebase that it has fast-forwarded, and then its word has to do.
    return !pull.mergeCommit || (result && (await isAncestor(workspace.repository, result, tip)))
      ? true
      : undefined;
  };
  if (!(await pollFor(hasArrived, ui.signal, ARRIVAL_PATIENCE_MS)))
    keep(`is merged, but ${target} does not have it`, `See whether somebody has overwritten ${target}.`);
}

export async function finishMerge(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  pull: PullRequest,
  options: TerminateOptions & { keepsWorktree?: boolean; deletesRemoteBranch?: boolean },
  ui: Ui,
): Promise<void> {
  const branch = requireBranch(worktree);
  const isOwn = (await fromProject(forge, [pull], forge.project.path)).length > 0;
  const isSpent = !(await lastingBranches(workspace))(branch);
  const hasMovedAll = !(isSpent && isOwn) || (await retargetChildren(forge, pull, ui));
  // Deleting the base of an open pull request would close it.
  if (
    isSpent &&
    hasMovedAll &&
    (options.deletesRemoteBranch ?? workspace.config.settings.delete_remote_branch)
  )
    await deleteOnRemote(workspace, worktree, pull, ui);
  const issue = issueOf(workspace, worktree);
  if (!pull.isStranded) await moveIssueOn(workspace, 'merge', issue, ui);
  const effect = `${nameOf(forge, pull)} stays merged on ${forge.project.host}`;
  if (options.keepsWorktree)
    return void (await noteNotReversible(workspace, 'merge', `merge ${nameOf(forge, pull)}`, effect));
  const first = async ({ entry }: OpenEntry): Promise<undefined> => void entry.notReversible.push(effect);
  await removeWorktrees(
    workspace,
    [worktree],
    { ...options, kind: 'merge', branch: isSpent ? 'delete' : 'keep', isIntegrated: true, first },
    ui,
  );
}

/** A forge does this by itself only when the merged branch is deleted. Resolves with whether all were moved. */
async function retargetChildren(forge: Forge, merged: PullRequest, ui: Ui): Promise<boolean> {
  try {
    for (const child of await forge.openPullRequests(merged.headBranch)) {
      await forge.changePullRequest(child, { baseBranch: merged.baseBranch });
      ui.notice(`${nameOf(forge, child)} now aims at ${merged.baseBranch}.`);
    }
    return true;
  } catch (error) {
    if (isCancelled(error)) throw error;
    ui.notice(
      `A pull request may still aim at ${merged.headBranch}: ${explainError(error).message}. Shipping it again mends that.`,
    );
    return false;
  }
}

async function deleteOnRemote(
  workspace: Workspace,
  worktree: Worktree,
  { headCommit }: PullRequest,
  ui: Ui,
): Promise<void> {
  const target = await whereToPush(workspace, worktree);
  try {
    const [isThere] = await remoteTips(worktree.path, target.remote, [target.branch], ui.signal).catch(() => [
      true,
    ]);
    if (isThere) await deleteRemoteBranch(worktree.path, target, headCommit, progressOf(ui));
  } catch (error) {
    if (isCancelled(error)) throw error;
    ui.notice(`${target.remote}/${target.branch} was not deleted: ${explainError(error).message}`);
  }
}
