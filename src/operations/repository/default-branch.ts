import { headBranch } from '../../git/admin-folders.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { type Branch, type Branches, branchRef } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import type { GitPlace } from '../../git/run.ts';
import type { Repository } from './open-repository.ts';

export interface DefaultBranch {
  name: string;
  /** The local branch, or the remote one where there is no local copy. */
  ref: string;
  commit: string;
  /** The tip of its remote counterpart. */
  upstreamCommit: string | null;
}

export const USUAL_NAMES = ['main', 'master', 'trunk'];

/** What a remote calls its default, else a usual name, else the branch of the repository's own HEAD. */
export function findDefaultBranch(repository: Repository, branches: Branches): DefaultBranch | null {
  const remotes = remoteNames(repository.gitConfig);
  const announced = remotes.flatMap((remote) => {
    const prefix = `refs/remotes/${remote}/`;
    return branches.get(`${prefix}HEAD`)?.symbolicTarget?.slice(prefix.length) ?? [];
  });
  const own = headBranch(repository);
  // A bare clone's HEAD is the remote's default; a main worktree's is only what is checked out today.
  const guesses = repository.isBare ? [own, ...USUAL_NAMES] : [...USUAL_NAMES, own];
  for (const name of [...announced, ...guesses]) {
    const found = name !== undefined && baseNamed(repository, branches, name);
    if (found) return found;
  }
  return null;
}

/** A branch that work is meant for, whether it is local or only on a remote. */
export function baseNamed(
  repository: Repository,
  branches: Branches,
  name: string,
): DefaultBranch | undefined {
  const local = branches.get(branchRef(name));
  const remote =
    branches.get(local?.upstreamRef ?? '') ??
    firstRemoteCopy(branches, remoteNames(repository.gitConfig), name);
  const tip = local ?? remote;
  return tip && { name, ref: tip.ref, commit: tip.commit, upstreamCommit: remote?.commit ?? null };
}

function firstRemoteCopy(branches: Branches, remotes: string[], name: string): Branch | undefined {
  return remotes.map((remote) => branches.get(`refs/remotes/${remote}/${name}`)).find(Boolean);
}

/** The branch, or its upstream where that is simply ahead. */
export async function newestTip(
  place: GitPlace,
  branches: Branches,
  base: DefaultBranch,
): Promise<{ ref: string; commit: string }> {
  const { commit, upstreamCommit } = base;
  if (!upstreamCommit || upstreamCommit === commit || !(await isAncestor(place, commit, upstreamCommit)))
    return base;
  const isCopy = ({ isRemote, name, commit: tip }: Branch): boolean =>
    isRemote && tip === upstreamCommit && name.endsWith(`/${base.name}`);
  return [...branches.values()].find(isCopy) ?? { ref: upstreamCommit, commit: upstreamCommit };
}
