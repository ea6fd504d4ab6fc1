import { readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import { findDefaultBranch } from './default-branch.ts';
import type { Workspace } from './workspace.ts';

/** Tells the branches that outlive their pull requests: the default one, protected ones, and those that work starts from. */
export async function lastingBranches({
  repository,
  config: { settings },
}: Workspace): Promise<(branch: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const isListed = picomatch([...settings.protected_branches, ...settings.pr_targets]);
  const remotes = remoteNames(repository.gitConfig);
  const base = settings.base_branch.replace(/^[^/]+\//, (start) =>
    remotes.includes(start.slice(0, -1)) ? '' : start,
  );
  const named = [
    findDefaultBranch(repository, await readBranches(repository))?.name,
    base,
    settings.release_from || 'develop',
  ];
  return (branch) => named.includes(branch) || isListed(branch);
}
