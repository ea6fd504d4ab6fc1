import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { fromUser } from '../../config/approved.ts';
import { mayHaveArrived } from '../../forge/api.ts';
import type { NewPullRequest } from '../../forge/forge.ts';
import { type Forge, isOpen, nameOf, type PullRequest } from '../../forge/forge.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { configValue } from '../../git/config.ts';
import { formerNames } from '../../git/reflog.ts';
import type { PushTarget } from '../../git/remotes.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { runHooks } from '../commands/hooks.ts';
import { issueOf, moveIssueOn } from '../issues/issues.ts';
import { pushWithLease, requireBranch, whereToPush } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { parentOf, SHIPPED_ONTO_KEY, TARGET_KEY } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';
import { projectOf, pullOf, pullsOfBranches } from './pull-requests.ts';
import type { PullText } from './pull-text.ts';
import { commitSummary, draftText, ownMessages, withSection } from './pull-text.ts';
import type { Target } from './target.ts';
import { rememberForBranch, targetOf } from './target.ts';

export interface ShipOptions extends Partial<PullText> {
  /** False makes a draft ready for review. Left out, an existing pull request stays as it is. */
  isDraft?: boolean;
  reviewers?: readonly string[];
  labels?: readonly string[];
  /** Instead of its parent or the default branch, from now on. */
  base?: string;
  /** Its base must then be its parent, whoever has changed it. */
  isOfStack?: boolean;
}

export interface Shipped {
  worktree: Worktree;
  pull: PullRequest;
  isNew: boolean;
}

/** Checks, pushes, and opens the pull request or brings it up to date. */
export async function ship(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: ShipOptions,
  ui: Ui,
): Promise<Shipped> {
  const {
    repository,
    config: { settings },
  } = workspace;
  const branch = requireBranch(worktree);
  const destination = await requireShippable(workspace, worktree, ui);
  // Asked before anything is pushed, so that a missing login stops it while nothing has happened.
  const found = await pullOf(workspace, forge, worktree);
  const existing = found && isOpen(found) ? found : undefined;
  if (!existing && !options.base) await refuseDuplicate(workspace, forge, worktree, found);
  const headProject = projectOf(repository.gitConfig, destination.remote) ?? forge.project.path;
  // A contributor's fork may call its branch `main`; ours of that name is the protected one.
  if (headProject === forge.project.path) await refuseProtected(workspace, destination.branch);
  const target = await targetOf(workspace, forge, worktree, options.base, existing);
  await checkAndPush(workspace, worktree, destination, ui);

  ui.progress(existing ? 'Updating the pull request' : 'Opening the pull request');
  const pull = existing
    ? await forge.pullRequest(existing.number)
    : await openPull(
        workspace,
        forge,
        worktree,
        { headBranch: destination.branch, headProject, baseBranch: target.branch },
        options,
        ui,
      );
  const body =
    (existing && options.body) ??
    withSection(pull.body, 'commits', commitSummary(await ownMessages(workspace, worktree)));
  const baseBranch = baseToHave(workspace, branch, pull, target, options, ui);
  await forge.changePullRequest(pull, {
    title: existing && options.title,
    body: body === pull.body ? undefined : body,
    baseBranch: baseBranch === pull.baseBranch ? undefined : baseBranch,
    isDraft: existing && options.isDraft,
    reviewers: [...new Set([...(existing ? [] : settings.ship_reviewers), ...(options.reviewers ?? [])])],
    labels: [...new Set([...(existing ? [] : settings.ship_labels), ...(options.labels ?? [])])],
  });
  if (options.base)
    await rememberForBranch(
      workspace,
      branch,
      TARGET_KEY,
      options.base === (await baseOf(workspace, worktree))?.name ? undefined : options.base,
    );
  if (baseBranch === target.branch) await rememberForBranch(workspace, branch, SHIPPED_ONTO_KEY, baseBranch);
  const now = (await pullOf(workspace, forge, worktree)) ?? pull;
  if (now.state === 'open' && existing?.state !== 'open')
    await moveIssueOn(workspace, 'ship', issueOf(workspace, worktree), ui);
  return { worktree, pull: now, isNew: !existing };
}

/** The checks and the push, with no word to the forge. */
export async function shipWithoutPull(workspace: Workspace, worktree: Worktree, ui: Ui): Promise<PushTarget> {
  const destination = await requireShippable(workspace, worktree, ui);
  await checkAndPush(workspace, worktree, destination, ui);
  return destination;
}

export function hasLanded(pull: PullRequest | undefined, { head }: Worktree): pull is PullRequest {
  return pull?.state === 'merged' && pull.headCommit === head && !pull.isStranded;
}

async function refuseDuplicate(
  { repository }: Workspace,
  forge: Forge,
  worktree: Worktree,
  last: PullRequest | undefined,
): Promise<void> {
  if (hasLanded(last, worktree))
    throw new LwtError('refused', `${worktree.label} has been merged already, as ${nameOf(forge, last)}`, {
      hint: advice('prune'),
    });
  const former = await formerNames(repository.commonDir, worktree);
  const tracked = configValue(repository.gitConfig, `branch.${worktree.branch}.merge`);
  const open = (
    await pullsOfBranches(
      forge,
      former.filter((name) => branchRef(name) === tracked),
    )
  ).find(isOpen);
  if (open)
    throw new LwtError(
      'refused',
      `${nameOf(forge, open)} is open for ${open.headBranch}, the former name of ${worktree.branch}`,
      { hint: 'Give the branch that name again, or close the pull request.' },
    );
}

async function requireShippable(workspace: Workspace, worktree: Worktree, ui: Ui): Promise<PushTarget> {
  requireAtRest(worktree);
  const destination = await whereToPush(workspace, worktree);
  await refuseProtected(workspace, requireBranch(worktree));
  if ((await ownMessages(workspace, worktree)).length === 0)
    throw new LwtError('refused', `${worktree.label} has no commits of its own to ship`, {
      hint: 'Commit something first.',
    });
  if (isDirty(await readStatus(worktree.path)))
    ui.notice(`${worktree.label} has uncommitted changes, which are not shipped.`);
  return destination;
}

async function checkAndPush(
  workspace: Workspace,
  worktree: Worktree,
  destination: PushTarget,
  ui: Ui,
): Promise<void> {
  await runHooks(workspace, worktree, workspace.config.settings.pre_ship_commands.map(fromUser), ui);
  await pushWithLease(workspace, worktree, destination, ui);
}

async function openPull(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  ends: Pick<NewPullRequest, 'headBranch' | 'headProject' | 'baseBranch'>,
  { title, body, isDraft = workspace.config.settings.ship_draft }: ShipOptions,
  ui: Ui,
): Promise<PullRequest> {
  const drafted =
    title !== undefined && body !== undefined
      ? { title, body }
      : await draftText(workspace, forge, worktree, ui);
  try {
    return await forge.pullRequest(
      await forge.createPullRequest({
        ...ends,
        title: title ?? drafted.title,
        body: body ?? drafted.body,
        isDraft,
      }),
    );
  } catch (error) {
    const made = mayHaveArrived(error)
      ? await pullOf(workspace, forge, worktree).catch(() => undefined)
      : undefined;
    if (made && isOpen(made)) return made;
    throw error;
  }
}

/** A base that a person has set on the forge stays, unless its own pull request has been merged. */
function baseToHave(
  workspace: Workspace,
  branch: string,
  pull: PullRequest,
  target: Target,
  options: ShipOptions,
  ui: Ui,
): string {
  const { gitConfig } = workspace.repository;
  if (target.spent.has(parentOf(gitConfig, branch) ?? ''))
    ui.notice(
      `The parent of ${branch} has been merged, and its commits are still here. ${advice('start-sync')}`,
    );
  const isOurs = configValue(gitConfig, `branch.${branch}.${SHIPPED_ONTO_KEY}`) === pull.baseBranch;
  if (
    pull.baseBranch === target.branch ||
    options.base ||
    options.isOfStack ||
    isOurs ||
    target.spent.has(pull.baseBranch)
  )
    return target.branch;
  ui.notice(
    `The pull request aims at ${pull.baseBranch}, and ${branch} belongs on ${target.branch}. ${advice('ship-onto', target.branch)}`,
  );
  return pull.baseBranch;
}

export async function refuseProtected({ repository, config }: Workspace, branch: string): Promise<void> {
  const { default: picomatch } = await import('picomatch');
  const isDefault = branch === findDefaultBranch(repository, await readBranches(repository))?.name;
  if (!isDefault && !picomatch(config.settings.protected_branches)(branch)) return;
  throw new LwtError('refused', `${branch} is ${isDefault ? 'the default' : 'a protected'} branch`, {
    hint: 'Ship from another branch.',
  });
}
