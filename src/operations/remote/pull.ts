import { LwtError } from '../../base/errors.ts';
import { countDivergence, isAncestor, reflogForkPoint } from '../../git/ancestry.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { configValue, type GitConfig, readGitConfig } from '../../git/config.ts';
import {
  type Prediction,
  predictMerge,
  predictRebase,
  requireClean,
  requireCommonHistory,
} from '../../git/predict.ts';
import { readRef } from '../../git/refs.ts';
import { commitsOnceOurs, fetchRemotes, refspecRemedy } from '../../git/remotes.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { MERGE_FLAGS, requireRebasable } from '../changes/git-plans.ts';
import { withChangesSetAside } from '../changes/set-aside.ts';
import { type GitPlan, letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { checkWayIsClear } from '../worktrees/way-is-clear.ts';
import { progressOf, requireBranch, requireOnline } from './remote.ts';

/** By the first letter of `pull.rebase`. */
const REBASE_FLAGS: Record<string, string[]> = { m: ['--rebase-merges'], i: ['--interactive'] };

/**
 * The commands that `git pull` runs, as the user's config has them or else by `merge_method`. `git pull` itself would
 * fetch again, and write commits that nobody has checked. Resolves with how many commits came in.
 */
export async function pull(stale: Workspace, seen: Worktree, ui: Ui): Promise<number> {
  requireOnline(stale);
  const branch = requireBranch(seen);
  const config = await readGitConfig(seen);
  const remote = configValue(config, `branch.${branch}.remote`);
  if (remote === undefined) return 0;
  if (config.has(`remote.${remote}.url`) && !config.has(`remote.${remote}.fetch`))
    throw new LwtError('config', `${remote} has no fetch refspec, so ${branch} has no upstream to pull`, {
      hint: refspecRemedy(remote),
    });
  ui.progress(`Fetching ${remote}`);
  await fetchRemotes(seen.path, progressOf(ui), ['--', remote]);
  return transact(stale, 'pull', `pull ${branch}`, (journal, workspace) =>
    pullFetched(journal, workspace, sameWorktree(workspace, seen), config, ui),
  );
}

export async function pullFetched(
  journal: OpenEntry,
  workspace: Workspace,
  worktree: Worktree,
  config: GitConfig,
  ui: Ui,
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
  if (rebases) await requireRebasable(worktree, branch, [upstream.commit, since ?? upstream.commit]);
  // Git words the message of a merge after what FETCH_HEAD says.
  const name = (await readRef(worktree, 'FETCH_HEAD')) === upstream.commit ? 'FETCH_HEAD' : upstream.ref;
  const command = rebases
    ? ['rebase', '--no-autostash', ...flags, '--onto', upstream.commit, since ?? upstream.commit]
    : ['merge', ...MERGE_FLAGS, ...(method === 'merge' ? flags : ['--ff-only']), name];
  const plan: GitPlan = {
    action: 'pull',
    what,
    trees,
    targets: [upstream.commit],
    rebasesSince: rebases ? (since ?? upstream.commit) : undefined,
    async run(git) {
      await git(command);
      if (!isOff(configValue(config, 'submodule.recurse') ?? 'false'))
        await git(['submodule', 'update', '--recursive', method === 'rebase' ? '--rebase' : '--checkout']);
    },
  };
  await checkWayIsClear(worktree, own.commit, trees);
  await withChangesSetAside(journal, worktree, rebases ? 'all' : 'staged', () =>
    letGitWrite(journal, worktree, plan, ui),
  );
  return behind;
}

function pullMethod(
  { config: { settings } }: Workspace,
  config: GitConfig,
  branch: string,
): { method: 'rebase' | 'merge' | 'fast-forward'; flags: string[] } {
  const forward = configValue(config, 'pull.ff');
  if (forward === 'only') return { method: 'fast-forward', flags: [] };
  const rebase = configValue(config, `branch.${branch}.rebase`) ?? configValue(config, 'pull.rebase');
  if (rebase === undefined ? settings.merge_method === 'merge' : isOff(rebase))
    return { method: 'merge', flags: forward === undefined ? [] : [isOff(forward) ? '--no-ff' : '--ff'] };
  return { method: 'rebase', flags: REBASE_FLAGS[rebase?.[0] ?? ''] ?? [] };
}

function isOff(value: string): boolean {
  return /^(false|no|off|0|)$/i.test(value);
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
