import { LwtError } from '../base/errors.ts';
import { countDivergence, isAncestor, reflogForkPoint } from '../git/ancestry.ts';
import { branchRef, readBranches } from '../git/branches.ts';
import { configValue, type GitConfig, readGitConfig } from '../git/config.ts';
import {
  type Prediction,
  predictMerge,
  predictRebase,
  requireClean,
  requireCommonHistory,
} from '../git/predict.ts';
import { commitsOnceOurs, fetchRemotes, refspecRemedy } from '../git/remotes.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { Front } from './front.ts';
import { type GitPlan, letGitWrite } from './journal/git-step.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { progressOf, requireBranch, requireOnline } from './remote.ts';
import { withChangesSetAside } from './set-aside.ts';
import { checkWayIsClear } from './way-is-clear.ts';
import type { Workspace } from './workspace.ts';

/** `git pull`, as the user's config has it or else by `merge_method`. Resolves with how many commits came in. */
export async function pull(stale: Workspace, seen: Worktree, front: Front): Promise<number> {
  requireOnline(stale);
  const branch = requireBranch(seen);
  const config = await readGitConfig(seen);
  const remote = configValue(config, `branch.${branch}.remote`);
  if (remote === undefined) return 0;
  if (config.has(`remote.${remote}.url`) && !config.has(`remote.${remote}.fetch`))
    throw new LwtError('config', `${remote} has no fetch refspec, so ${branch} has no upstream to pull`, {
      hint: refspecRemedy(remote),
    });
  front.progress(`Fetching ${remote}`);
  // Git fetches again as it pulls. This is for the prediction.
  await fetchRemotes(seen.path, progressOf(front), ['--', remote]);
  return transact(stale, 'pull', `pull ${branch}`, (journal, workspace) =>
    pullFetched(journal, workspace, sameWorktree(workspace, seen), config, front),
  );
}

async function pullFetched(
  journal: OpenEntry,
  workspace: Workspace,
  worktree: Worktree,
  config: GitConfig,
  front: Front,
): Promise<number> {
  const { repository } = workspace;
  const branch = requireBranch(worktree);
  const branches = await readBranches(repository);
  const own = branches.get(branchRef(branch));
  const upstream = branches.get(own?.upstreamRef ?? '');
  if (!own || !upstream) return 0;
  const { ahead, behind } = await countDivergence(repository, upstream.commit, own.commit);
  const { method, flags } = pullMethod(workspace, config, branch);
  // Git leaves out the commits that the upstream once had and has dropped.
  const fork = method === 'rebase' ? await reflogForkPoint(repository, upstream.ref, own.commit) : undefined;
  const since = fork && !(await isAncestor(repository, fork, upstream.commit)) ? fork : undefined;
  if (behind === 0 && !since) return 0;
  await requireCommonHistory(repository, own.commit, upstream.commit, `${branch} and ${upstream.name}`);
  if (ahead > 0) await refuseRewritten(worktree, branch, upstream);
  if (ahead > 0 && method === 'fast-forward')
    throw new LwtError('refused', `${branch} and ${upstream.name} have diverged, and pull.ff is only`, {
      hint: 'Rebase or merge with git first; nothing was changed.',
    });
  const what = `Pulling ${upstream.name}`;
  const predict = (): Promise<Prediction> =>
    method === 'rebase'
      ? predictRebase(worktree, own.commit, upstream.commit, since)
      : predictMerge(worktree, own.commit, upstream.commit);
  const { trees } = ahead === 0 ? { trees: [upstream.commit] } : requireClean(await predict(), what);
  const rebases = method === 'rebase' && ahead > 0;
  // A rebase that is a fast-forward would refuse uncommitted changes for nothing.
  const chosen = method === 'rebase' && !rebases ? ['--no-rebase', '--ff-only'] : flags;
  const plan: GitPlan = {
    action: 'pull',
    what,
    trees,
    targets: [upstream.commit],
    rebasesSince: rebases ? (since ?? upstream.commit) : undefined,
    run: (git) => git(['pull', '--no-edit', '--no-autostash', ...chosen]),
  };
  await checkWayIsClear(worktree, own.commit, trees);
  await withChangesSetAside(journal, worktree, rebases ? 'all' : 'staged', () =>
    letGitWrite(journal, worktree, plan, front),
  );
  return behind;
}

function pullMethod(
  { config: { settings } }: Workspace,
  config: GitConfig,
  branch: string,
): { method: 'rebase' | 'merge' | 'fast-forward'; flags: string[] } {
  if (configValue(config, 'pull.ff') === 'only') return { method: 'fast-forward', flags: [] };
  const setting = configValue(config, `branch.${branch}.rebase`) ?? configValue(config, 'pull.rebase');
  if (setting !== undefined)
    return { method: /^(false|no|off|0|)$/i.test(setting) ? 'merge' : 'rebase', flags: [] };
  return settings.merge_method === 'merge'
    ? { method: 'merge', flags: ['--no-rebase'] }
    : { method: 'rebase', flags: ['--rebase'] };
}

/** Pulling those in would undo a rebase, and copy the commits that it had gone onto. */
async function refuseRewritten(
  worktree: Worktree,
  branch: string,
  upstream: { name: string; commit: string },
): Promise<void> {
  const { ours, theirs } = await commitsOnceOurs(worktree, branch, upstream.commit);
  if (ours.length === 0) return;
  const newer = theirs.toReversed().map(({ id }) => id.slice(0, 9));
  throw new LwtError(
    'refused',
    `${upstream.name} still has commits that were rewritten or dropped in ${branch}`,
    {
      hint:
        newer.length > 0
          ? `It has new ones too. Take them with git cherry-pick ${newer.join(' ')}, then push to replace it.`
          : 'Push to replace them.',
    },
  );
}
