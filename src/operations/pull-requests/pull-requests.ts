import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { type Forge, isOpen, type PullRequest } from '../../forge/forge.ts';
import { readBranches } from '../../git/branches.ts';
import { configValue, type GitConfig } from '../../git/config.ts';
import { hasHadOwnCommit } from '../../git/reflog.ts';
import { expandRemoteUrl, parseRemoteUrl } from '../../git/remote-url.ts';
import { pushTarget } from '../../git/remotes.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { type PullCache, readPullCache, writePullCache } from '../../storage/pull-cache.ts';
import { reread } from '../journal/transaction.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';

export type KnownPulls = PullCache<PullRequest>;

/** The git config key, under a branch, that names the pull request it was made from. */
export const PULL_NUMBER_KEY = 'lwt-pr';

export async function forgeOf({ repository, config }: Workspace, signal?: AbortSignal): Promise<Forge> {
  if (config.isOffline)
    throw new LwtError('network', 'That needs the network, and --offline forbids it', {
      hint: 'Start lwt without that flag.',
    });
  if (config.settings.disable_pr)
    throw new LwtError('config', 'disable_pr is set', {
      hint: 'Remove it from the config to use pull requests.',
    });
  return (await import('../../forge/detect.ts')).detectForge(repository.gitConfig, config.settings, signal);
}

/** Asks the forge about these worktrees, or all of them, and remembers the answer. */
export async function fetchPulls(
  stale: Workspace,
  forge: Forge,
  only?: readonly Worktree[],
): Promise<KnownPulls> {
  const { repository, worktrees } = await reread(stale);
  const base = findDefaultBranch(repository, await readBranches(repository))?.name;
  const heads = (only ?? worktrees).flatMap((worktree) => {
    const local = branchOf(worktree);
    if (local === null || local === base) return [];
    const { remote, branch } = pushTarget(repository.gitConfig, local, base);
    const number =
      Number(configValue(repository.gitConfig, `branch.${local}.${PULL_NUMBER_KEY}`)) || undefined;
    return { worktree, local, branch, number, project: projectOf(repository.gitConfig, remote) };
  });
  const byName = heads.filter(({ number }) => number === undefined).map(({ branch }) => branch);
  const found = await forge.pullRequestsFor(
    [...new Set(byName)],
    heads.flatMap(({ number }) => number ?? []),
  );
  const before = readPullCache<PullRequest>(repository.commonDir);
  const known: KnownPulls = only
    ? { ...before, sigil: forge.sigil }
    : { fetchedAt: Date.now(), sigil: forge.sigil, pulls: Object.create(null) };
  for (const { worktree, local, branch, number, project } of heads) {
    const own = found.filter((pull) =>
      number
        ? pull.number === number
        : pull.headBranch === branch && pull.headProject?.toLowerCase() === project?.toLowerCase(),
    );
    // A closed or merged pull request belongs to an earlier branch of this name, if this one has only just been made.
    const isNew = number === undefined && (await hasHadOwnCommit(repository.commonDir, worktree)) === false;
    const pull = own.find(isOpen) ?? (isNew ? undefined : own[0]);
    if (pull) known.pulls[local] = pull;
    else delete known.pulls[local];
  }
  writePullCache(repository.commonDir, known);
  return known;
}

export async function pullOf(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
): Promise<PullRequest | undefined> {
  return (await fetchPulls(workspace, forge, [worktree])).pulls[branchOf(worktree) ?? ''];
}

export async function requirePull(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
): Promise<PullRequest> {
  const pull = await pullOf(workspace, forge, worktree);
  if (pull) return pull;
  throw new LwtError('not_found', `${worktree.label} has no pull request`, {
    hint: advice('ship'),
  });
}

/** The pull request's page, or else the branch's if it has been pushed, or else the repository's. */
export async function pageOf(workspace: Workspace, worktree: Worktree): Promise<string> {
  const { repository, config } = workspace;
  const forge = await (await import('../../forge/detect.ts')).detectForge(
    repository.gitConfig,
    config.settings,
  );
  const known = readPullCache<PullRequest>(repository.commonDir).pulls[branchOf(worktree) ?? ''];
  const pull =
    known ??
    (config.settings.disable_pr
      ? undefined
      : await pullOf(workspace, forge, worktree).catch(() => undefined));
  const isPushed = (await readBranches(repository)).has(
    `refs/remotes/${forge.project.remote}/${worktree.branch}`,
  );
  return pull?.url ?? (worktree.branch && isPushed ? forge.branchUrl(worktree.branch) : forge.project.webUrl);
}

/** `owner/name` of a remote. */
export function projectOf(config: GitConfig, remote: string): string | undefined {
  const url = configValue(config, `remote.${remote}.url`) ?? remote;
  const parsed = [url, expandRemoteUrl(config, url)].map(parseRemoteUrl).find((project) => project?.owner);
  return parsed && `${parsed.owner}/${parsed.name}`;
}
