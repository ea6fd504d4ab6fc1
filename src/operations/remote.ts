import { LwtError } from '../base/errors.ts';
import { countDivergence } from '../git/ancestry.ts';
import type { Attendant } from '../git/attended.ts';
import { branchRef, readBranches, shortRefName } from '../git/branches.ts';
import { configValue, remoteNames } from '../git/config.ts';
import { fetchRemotes, type PushTarget, pushBranch, pushTarget } from '../git/remotes.ts';
import { mergeAndCommit, rebaseCommits } from '../git/rewrite.ts';
import type { Worktree } from '../git/worktrees.ts';
import { findDefaultBranch } from './default-branch.ts';
import type { Front } from './front.ts';
import { noteLasting, reread, sameWorktree, transact } from './journal/transaction.ts';
import { moveBranch } from './move-branch.ts';
import { mainPath, type Workspace } from './workspace.ts';

function requireOnline({ config }: Workspace): void {
  if (config.isOffline)
    throw new LwtError('network', 'lwt was started with --offline', { hint: 'Start it without that flag.' });
}

/** Git's progress lines become the task's current step. */
export function progressOf(front: Front): Attendant {
  const output = (text: string): void =>
    front.transfer(
      text
        .split(/[\r\n]+/)
        .findLast((line) => line.trim())
        ?.trim() ?? '',
    );
  return { signal: front.signal, terminal: front.terminal, output };
}

export async function fetchAll(workspace: Workspace, front: Front): Promise<void> {
  requireOnline(workspace);
  if (remoteNames(workspace.repository.gitConfig).length === 0)
    throw new LwtError('not_found', 'This repository has no remote', {
      hint: 'Add one with git remote add.',
    });
  await fetchRemotes(mainPath(workspace), progressOf(front));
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

export async function push(
  workspace: Workspace,
  worktree: Worktree,
  target: PushTarget,
  front: Front,
  hasLease = false,
): Promise<void> {
  requireOnline(workspace);
  const branch = requireBranch(worktree);
  front.progress(`Pushing ${branch}`);
  await pushBranch(worktree.path, branch, target, progressOf(front), hasLease).catch((error: unknown) => {
    if (!(error instanceof LwtError && /\[rejected\]/.test(error.details ?? ''))) throw error;
    throw new LwtError('refused', `${target.remote} has commits on ${target.branch} that ${branch} lacks`, {
      details: error.details,
      hint: 'Pull first.',
    });
  });
  await noteLasting(
    workspace,
    'push',
    `push ${branch}`,
    `${target.remote} has the commits now, and others may have fetched them`,
  );
}

/** Brings in the upstream's commits, by the method that `pull.rebase` or else `merge_method` names. */
export async function pull(stale: Workspace, seen: Worktree, front: Front): Promise<number> {
  requireOnline(stale);
  const branch = requireBranch(seen);
  const remote = configValue((await reread(stale)).repository.gitConfig, `branch.${branch}.remote`);
  if (remote === undefined) return 0;
  front.progress(`Fetching ${remote}`);
  await fetchRemotes(seen.path, progressOf(front), ['--', remote]);
  return transact(stale, 'pull', `pull ${branch}`, async (journal, workspace) => {
    const { repository, config } = workspace;
    const worktree = sameWorktree(workspace, seen);
    const branches = await readBranches(repository);
    const own = branches.get(branchRef(branch));
    const upstream = branches.get(own?.upstreamRef ?? '');
    if (!own || !upstream) return 0;
    const { ahead, behind } = await countDivergence(repository, upstream.commit, own.commit);
    if (behind === 0) return 0;
    const [bench, what] = [
      { path: worktree.path, signal: front.signal, terminal: front.terminal },
      `Pulling ${shortRefName(upstream.ref)}`,
    ];
    const setting =
      configValue(repository.gitConfig, `branch.${branch}.rebase`) ??
      configValue(repository.gitConfig, 'pull.rebase');
    const merges = setting === undefined ? config.settings.merge_method === 'merge' : setting === 'false';
    const combined = (): Promise<string> =>
      merges
        ? mergeAndCommit(bench, own.commit, upstream.commit, what, `Merge ${upstream.name} into ${branch}`)
        : rebaseCommits(bench, own.commit, upstream.commit, what);
    const to = ahead === 0 ? upstream.commit : await combined();
    await moveBranch(journal, workspace, {
      branch,
      from: own.commit,
      to,
      reason: `pull: ${ahead === 0 ? 'Fast-forward' : 'by lwt'}`,
    });
    return behind;
  });
}
