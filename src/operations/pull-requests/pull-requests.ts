import { advice } from '../../base/advice.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import type { ForgeProject } from '../../forge/forge.ts';
import { type Forge, isOpen, isSameCommit, type PullRequest } from '../../forge/forge.ts';
import { readBranches } from '../../git/branches.ts';
import { configValue, type GitConfig } from '../../git/config.ts';
import { hasHadOwnCommit } from '../../git/reflog.ts';
import { expandRemoteUrl, parseRemoteUrl } from '../../git/remote-url.ts';
import { pushTarget } from '../../git/remotes.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { type PullCache, readPullCache, writePullCache } from '../../storage/pull-cache.ts';
import { reread } from '../journal/transaction.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { childrenOf } from '../stack/stack.ts';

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
    const namesakes = found.filter((pull) => (number ? pull.number === number : pull.headBranch === branch));
    const own = number ? namesakes : await fromProject(forge, namesakes, project);
    // A closed or merged pull request belongs to an earlier branch of this name, if this one has only just been made.
    const isNew = number === undefined && (await hasHadOwnCommit(repository.commonDir, worktree)) === false;
    const pull = own.find(isOpen) ?? (isNew ? undefined : own[0]);
    if (pull)
      known.pulls[local] = isSameCommit(pull.headCommit, worktree.head)
        ? { ...pull, headCommit: worktree.head ?? '' }
        : pull;
    else delete known.pulls[local];
  }
  await markStranded(
    { ...stale, repository },
    forge,
    heads.flatMap(({ local }) => known.pulls[local] ?? []),
    base,
  );
  writePullCache(repository.commonDir, known);
  return known;
}

/** A renamed repository answers under its new name, so that is asked for before a pull request is passed over. */
export async function fromProject(
  forge: Forge,
  pulls: readonly PullRequest[],
  project: string | undefined,
): Promise<PullRequest[]> {
  const from = (path: string | undefined): PullRequest[] =>
    pulls.filter(({ headProject }) => headProject?.toLowerCase() === path?.toLowerCase());
  if (!project || from(project).length === pulls.length) return from(project);
  const present = await forge
    .presentName?.(project)
    .catch((error: unknown) =>
      explainError(error).code === 'not_found' ? undefined : Promise.reject(error),
    );
  return from(present ?? project);
}

/** The pull requests that these branches of the project itself have, newest first. */
export async function pullsOfBranches(forge: Forge, branches: readonly string[]): Promise<PullRequest[]> {
  return branches.length === 0
    ? []
    : fromProject(forge, await forge.pullRequestsFor([...new Set(branches)], []), forge.project.path);
}

async function markStranded(
  workspace: Workspace,
  forge: Forge,
  pulls: PullRequest[],
  defaultName: string | undefined,
): Promise<void> {
  const merged = pulls.filter(({ state, baseBranch }) => state === 'merged' && baseBranch !== defaultName);
  if (merged.length === 0) return;
  const isLasting = await lastingBranches(workspace);
  const bases = await pullsOfBranches(
    forge,
    merged.map(({ baseBranch }) => baseBranch).filter((name) => !isLasting(name)),
  );
  for (const pull of merged)
    pull.isStranded =
      bases.some(({ headBranch }) => headBranch === pull.baseBranch) ||
      (!isLasting(pull.baseBranch) && childrenOf(workspace.repository.gitConfig, pull.baseBranch).length > 0);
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

/** Reads `12`, `#12`, `!12` or a page's address. An address must be this project's. */
export function ticketNumber(typed: string, project: ForgeProject | undefined): number {
  const [, path, inUrl] =
    /^https?:\/\/[^/]+\/(.+?)\/(?:-\/)?(?:pull|pull-requests|issues|merge_requests|work_items)\/(\d+)/.exec(
      typed.trim(),
    ) ?? [];
  if (path && project && path.toLowerCase() !== project.path.toLowerCase()) {
    throw new LwtError('usage', `That address is in ${path}, and this repository is ${project.path}`, {
      hint: 'Run lwt in a clone of it, or set ci_remote.',
    });
  }
  const number = Number(inUrl ?? /^[#!]?(\d{1,9})$/.exec(typed.trim())?.[1]);
  if (number > 0) return number;
  throw new LwtError('usage', `"${typed}" is neither a number nor a pull request's or issue's address`, {
    hint: 'Give one such as 123.',
  });
}
