import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { requireBranch } from '../remote/remote.ts';
import { HistoryFacts } from '../repository/history-facts.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { ancestorsOf, descendantsOf } from './stack.ts';

/** The worktrees of a branch's stack, parents first. A lasting branch at its root is no member, nor are its other stacks. */
export async function stackMembers(workspace: Workspace, worktree: Worktree): Promise<Worktree[]> {
  const { gitConfig } = workspace.repository;
  const branch = requireBranch(worktree);
  const isLasting = await lastingBranches(workspace);
  const line = [branch, ...ancestorsOf(gitConfig, branch)];
  const end = line.findIndex((name, position) => position > 0 && isLasting(name));
  const root = line.at(end === -1 ? -1 : end - 1) ?? branch;
  return [root, ...descendantsOf(gitConfig, root)].flatMap(
    (name) => holderOf(workspace.worktrees, name) ?? [],
  );
}

/** Those that are stacked on these worktrees, and then they themselves. */
export function withDescendants(
  { repository, worktrees }: Workspace,
  targets: readonly Worktree[],
): Worktree[] {
  const below = targets.flatMap(({ branch }) => (branch ? descendantsOf(repository.gitConfig, branch) : []));
  return [...new Set([...below.toReversed().flatMap((name) => holderOf(worktrees, name) ?? []), ...targets])];
}

/** The ids of the worktrees that need a sync, as their parents have moved on. */
export async function behindParents(workspace: Workspace): Promise<Set<string>> {
  const history = new HistoryFacts(() => workspace);
  return history.behindParents().finally(() => history.save());
}

/** `some`, each after those of `among` that it is stacked on. */
export function withAncestors(
  { repository }: Workspace,
  some: readonly Worktree[],
  among: readonly Worktree[],
): Worktree[] {
  const below = ({ branch }: Worktree): Worktree[] =>
    ancestorsOf(repository.gitConfig, branch ?? '')
      .toReversed()
      .flatMap((name) => holderOf(among, name) ?? []);
  return [...new Set(some.flatMap((worktree) => [...below(worktree), worktree]))];
}
