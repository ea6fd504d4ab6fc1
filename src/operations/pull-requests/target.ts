import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import type { Forge, PullRequest } from '../../forge/forge.ts';
import { isOpen, nameOf } from '../../forge/forge.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { setLocalValues } from '../../git/local-config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { reread } from '../journal/transaction.ts';
import { fetchTip, requireBranch } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { staleInheritance } from '../stack/inheritance.ts';
import { ancestorsOf, chosenTarget, recordedBase } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { pullsOfBranches } from './pull-requests.ts';

export interface Target {
  branch: string;
  /** Of the branches that were asked about, those whose own pull request has been merged. Work that goes there is stranded. */
  spent: ReadonlySet<string>;
  /** Those whose own pull request was closed without a merge. */
  abandoned: ReadonlySet<string>;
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
  const earlier = chosenTarget(gitConfig, branch);
  const candidates = [...(earlier ? [earlier] : []), ...parents];
  const asked = [...candidates, ...(pull ? [pull.baseBranch] : [])].filter((name) => !isLasting(name));
  const pulls = await pullsOfBranches(forge, asked);
  const endedAs = (state: PullRequest['state']): Set<string> =>
    new Set(
      asked.filter((name) => {
        const own = pulls.filter(({ headBranch }) => headBranch === name);
        return !own.some(isOpen) && own[0]?.state === state;
      }),
    );
  const spent = endedAs('merged');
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
  return { branch: name, spent, abandoned: endedAs('closed') };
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

export async function requireRightBase(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  pull: PullRequest,
  chosen: string | undefined,
): Promise<Target> {
  const target = await targetOf(workspace, forge, worktree, chosen, pull);
  if (pull.baseBranch === target.branch) return target;
  const [name, base] = [
    nameOf(forge, pull),
    `${pull.baseBranch}${target.spent.has(pull.baseBranch) ? ', which has been merged already' : ''}`,
  ];
  if (pull.state === 'merged')
    throw new LwtError(
      'refused',
      `${name} went into ${base}, and not into ${target.branch}, so ${worktree.label} is kept`,
      { hint: `If ${target.branch} lacks its work, sync and ship it again.` },
    );
  throw new LwtError(
    'refused',
    `${name} aims at ${base}, but ${worktree.branch} belongs on ${target.branch}`,
    { hint: advice('ship-onto', target.branch) },
  );
}

/** A branch that was put on another parent still has the old one's commits, until it is synced. */
export async function requireOnlyOwnCommits(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  target: string,
  ui: Ui,
): Promise<void> {
  const branch = requireBranch(worktree);
  if (!recordedBase(workspace.repository.gitConfig, branch)) return;
  const tip = await fetchTip(workspace, forge.project.remote, branchRef(target), ui);
  const { leftBehind = [] } = (await staleInheritance(workspace, branch, worktree.head ?? '', tip)) ?? {};
  if (leftBehind.length > 0)
    throw new LwtError(
      'refused',
      `${branch} has inherited commits that ${target} lacks: ${firstFew(leftBehind.map((subject) => `"${subject}"`))}`,
      { hint: `Sync and push it to leave them out, or name ${target} as the base to take them along.` },
    );
}
