import { LwtError } from '../../base/errors.ts';
import type { Forge, PullRequest } from '../../forge/forge.ts';
import { isOpen } from '../../forge/forge.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { configValue } from '../../git/config.ts';
import { setLocalValues } from '../../git/local-config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { reread } from '../journal/transaction.ts';
import { requireBranch } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { ancestorsOf, TARGET_KEY } from '../stack/stack.ts';
import { pullsOfBranches } from './pull-requests.ts';

export interface Target {
  branch: string;
  /** Of the branches that were asked about, those whose own pull request has been merged. Work that goes there is stranded. */
  spent: ReadonlySet<string>;
}

/** Where a worktree's pull request is meant to go: where the user said, or else its nearest parent that is still open. */
export async function targetOf(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  chosen: string | undefined,
  pull: PullRequest | undefined,
): Promise<Target> {
  const { repository } = await reread(workspace);
  const { gitConfig } = repository;
  const branch = requireBranch(worktree);
  const [branches, isLasting] = await Promise.all([readBranches(repository), lastingBranches(workspace)]);
  const parents = ancestorsOf(gitConfig, branch).filter((name) => branches.has(branchRef(name)));
  const earlier = configValue(gitConfig, `branch.${branch}.${TARGET_KEY}`);
  const candidates = [...(earlier ? [earlier] : []), ...parents];
  const asked = [...candidates, ...(pull ? [pull.baseBranch] : [])].filter((name) => !isLasting(name));
  const pulls = await pullsOfBranches(forge, asked);
  const spent = new Set(
    asked.filter((name) => {
      const own = pulls.filter(({ headBranch }) => headBranch === name);
      return !own.some(isOpen) && own[0]?.state === 'merged';
    }),
  );
  // A pull request that somebody has aimed at a lasting branch is not second-guessed, unless the branch has a parent.
  const kept = pull && isLasting(pull.baseBranch) && candidates.length === 0 ? pull.baseBranch : undefined;
  const name =
    chosen ??
    candidates.find((each) => !spent.has(each)) ??
    kept ??
    findDefaultBranch(repository, branches)?.name;
  if (!name)
    throw new LwtError('not_found', 'There is no default branch to aim at', { hint: 'Name a base.' });
  const allowed = workspace.config.settings.pr_targets;
  const isStacked = parents.includes(name) && !isLasting(name);
  if (allowed.length > 0 && !isStacked && !(await import('picomatch')).default(allowed)(name))
    throw new LwtError('refused', `pr_targets does not allow ${name}`, {
      hint: `Aim at one of: ${allowed.join(', ')}.`,
    });
  return { branch: name, spent };
}

/** These only describe what is on the forge, so undo has no business with them. */
export function rememberForBranch(
  { repository }: Workspace,
  branch: string,
  key: string,
  value: string | undefined,
): Promise<void> {
  return setLocalValues(repository, `branch.${branch}.${key}`, value === undefined ? [] : [value]);
}
