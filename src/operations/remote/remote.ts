import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import type { GitUi } from '../../git/interactive.ts';
import type { Commit } from '../../git/log.ts';
import { deleteRefsUnder, readRef } from '../../git/refs.ts';
import {
  commitsOnceOurs,
  commitsWithdrawn,
  fetchRemotes,
  type PushTarget,
  pushBranch,
  pushTarget,
  remotesWithoutRefspec,
  usualRefspec,
} from '../../git/remotes.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { noteNotReversible, reread } from '../journal/transaction.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';

export function requireOnline({ config }: Workspace): void {
  if (config.isOffline)
    throw new LwtError('network', 'That needs the network, and --offline forbids it', {
      hint: 'Start lwt without that flag.',
    });
}

/** Git's progress lines become the task's current step. */
export function progressOf(ui: Ui): GitUi {
  const output = (text: string): void =>
    ui.transfer(
      text
        .split(/[\r\n]+/)
        .findLast((line) => line.trim())
        ?.trim() ?? '',
    );
  return { signal: ui.signal, terminal: ui.terminal, output };
}

export async function fetchAll(workspace: Workspace, ui: Ui): Promise<void> {
  requireOnline(workspace);
  if (remoteNames(workspace.repository.gitConfig).length === 0)
    throw new LwtError('not_found', 'This repository has no remote', {
      hint: 'Add one with git remote add.',
    });
  await fetchRemotes(mainPath(workspace), progressOf(ui));
  for (const remote of remotesWithoutRefspec(workspace.repository.gitConfig))
    await fetchRemotes(mainPath(workspace), progressOf(ui), ['--prune', '--', remote, usualRefspec(remote)]);
}

/** Fetches one ref of a remote or an address, and resolves with its commit. */
export async function fetchTip(workspace: Workspace, remote: string, ref: string, ui: Ui): Promise<string> {
  const landing = `refs/lwt/fetched/${process.pid}`;
  await fetchRemotes(mainPath(workspace), progressOf(ui), ['--no-tags', '--', remote, `+${ref}:${landing}`]);
  const commit = await readRef(workspace.repository, landing);
  await deleteRefsUnder(workspace.repository, [landing]);
  if (commit) return commit;
  throw new LwtError('not_found', `${remote} has no ${ref}`);
}

export function requireBranch({ branch, label }: Worktree): string {
  if (branch) return branch;
  throw new LwtError('refused', `${label} is not on a branch`, {
    hint: 'Create or check out a branch there first.',
  });
}

export async function whereToPush(stale: Workspace, worktree: Worktree): Promise<PushTarget> {
  const { repository } = await reread(stale);
  return pushTarget(
    repository.gitConfig,
    requireBranch(worktree),
    findDefaultBranch(repository, await readBranches(repository))?.name,
  );
}

/** How a branch and its copy on the remote differ, as of the last fetch. */
export interface RemoteCopy {
  tip: string;
  /** Commits that the branch once had, if the remote holds no others that it lacks. Only a forced push replaces them. */
  replaced: Commit[];
  /** Commits of the branch that the remote once had, and that somebody has since removed there. */
  withdrawn: Commit[];
  /** The branch has nothing that the remote lacks. */
  isBehind: boolean;
}

export async function compareWithRemote(
  worktree: Worktree,
  target: PushTarget,
): Promise<RemoteCopy | undefined> {
  const [branch, trackingRef] = [requireBranch(worktree), `refs/remotes/${target.remote}/${target.branch}`];
  const tip = await readRef(worktree, trackingRef);
  if (!tip) return undefined;
  const { ours, theirs } = await commitsOnceOurs(worktree, branch, tip);
  return {
    tip,
    replaced: theirs.length === 0 ? ours : [],
    withdrawn: await commitsWithdrawn(worktree, branch, trackingRef),
    isBehind: await isAncestor(worktree, branchRef(branch), tip),
  };
}

/** `agreed` is the comparison that the user has accepted. Only then are commits replaced, or withdrawn ones sent back. */
export async function push(
  workspace: Workspace,
  worktree: Worktree,
  target: PushTarget,
  ui: Ui,
  agreed?: RemoteCopy,
): Promise<void> {
  requireOnline(workspace);
  const branch = requireBranch(worktree);
  const name = `${target.remote}/${target.branch}`;
  const { withdrawn = [] } = (agreed ? undefined : await compareWithRemote(worktree, target)) ?? {};
  if (withdrawn.length > 0)
    throw new LwtError(
      'refused',
      `${branch} was not pushed: it has ${subjectsOf(withdrawn)}, which was removed from ${name}`,
      {
        hint: 'Drop that with git rebase, or push it back on purpose.',
      },
    );
  ui.progress(`Pushing ${branch}`);
  const lease = agreed?.replaced.length ? agreed.tip : undefined;
  await pushBranch(worktree.path, branch, target, progressOf(ui), lease).catch((error: unknown) => {
    if (!(error instanceof LwtError && /\[rejected\]/.test(error.details ?? ''))) throw error;
    throw new LwtError('refused', `${target.remote} has commits on ${target.branch} that ${branch} lacks`, {
      details: error.details,
      hint: 'Pull first.',
    });
  });
  await noteNotReversible(
    workspace,
    'push',
    `push ${branch}`,
    `${target.remote} has the commits now, and others may have fetched them`,
  );
}

/** Replaces commits on the remote if the branch once had them all, as after a sync or an amend; never on a lasting branch. */
export async function pushWithLease(
  workspace: Workspace,
  worktree: Worktree,
  target: PushTarget,
  ui: Ui,
): Promise<void> {
  const copy = await compareWithRemote(worktree, target);
  const replaces =
    copy?.replaced.length &&
    copy.withdrawn.length === 0 &&
    !(await lastingBranches(workspace))(requireBranch(worktree));
  await push(workspace, worktree, target, ui, replaces ? copy : undefined);
}

export interface Pushed {
  worktree: Worktree;
  target: PushTarget;
}

/** Parents first. Resolves with where each went. */
export async function pushEach(
  workspace: Workspace,
  worktrees: readonly Worktree[],
  ui: Ui,
): Promise<Pushed[]> {
  const pushed: Pushed[] = [];
  for (const worktree of worktrees) requireAtRest(worktree);
  for (const worktree of worktrees) {
    const target = await whereToPush(workspace, worktree);
    await pushWithLease(workspace, worktree, target, ui).catch(failAfter('Pushed', pushed, ui));
    pushed.push({ worktree, target });
  }
  return pushed;
}

/** What has reached the remote stays there, so a failure halfway through a stack names it. */
export function failAfter(
  verb: string,
  done: readonly { worktree: Worktree }[],
  ui: Ui,
): (error: unknown) => never {
  return (error) => {
    if (done.length > 0)
      ui.notice(`${verb} so far: ${done.map(({ worktree }) => worktree.label).join(', ')}.`);
    throw error;
  };
}

function subjectsOf(commits: readonly Commit[]): string {
  return firstFew(commits.map(({ subject }) => `"${subject}"`));
}
