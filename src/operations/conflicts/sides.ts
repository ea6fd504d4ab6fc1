import { operationTarget } from '../../git/admin-folders.ts';
import { readBranches } from '../../git/branches.ts';
import type { Commit } from '../../git/log.ts';
import { lastCommitTo } from '../../git/log.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf } from '../../git/worktrees.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { parentOf } from '../stack/stack.ts';
/** One side of a conflict, in the user's terms. Git's "ours" is the other branch during a rebase. */
export interface ConflictSide {
  name: string;
  /** The commit on that side that last changed the file. */
  commit: Commit | undefined;
}

export type ConflictSides = Record<'ours' | 'theirs', ConflictSide>;

export async function nameSides(
  { repository }: Workspace,
  worktree: Worktree,
  path: string,
): Promise<ConflictSides> {
  const { operation, adminDir } = worktree;
  const own = branchOf(worktree) ?? worktree.label;
  const target = operationTarget(adminDir)?.split('\n')[0];
  const incoming =
    operation &&
    {
      rebasing: 'REBASE_HEAD',
      merging: target,
      'cherry-picking': 'CHERRY_PICK_HEAD',
      reverting: 'REVERT_HEAD',
    }[operation as string];
  const [branches, ours, theirs] = await Promise.all([
    readBranches(repository),
    lastCommitTo(worktree, (operation === 'rebasing' && target) || 'HEAD', path),
    incoming ? lastCommitTo(worktree, incoming, operation === 'merging' ? path : undefined) : undefined,
  ]);
  // Several branches can be at one commit. The one that this branch is based on is the likeliest.
  const likely = [parentOf(repository.gitConfig, own), findDefaultBranch(repository, branches)?.name];
  const nameOf = (commit: string | undefined, otherwise: string): string => {
    const there = [...branches.values()]
      .filter((branch) => branch.commit === commit && branch.name !== own && !branch.symbolicTarget)
      .map(({ name }) => name);
    return likely.find((name) => name && there.includes(name)) ?? there[0] ?? otherwise;
  };
  const names: Record<string, [string, string]> = {
    rebasing: [nameOf(target, 'the new base'), own],
    merging: [own, nameOf(target, 'the merged commit')],
    'cherry-picking': [own, nameOf(theirs?.id, 'the picked commit')],
    reverting: [own, 'the revert'],
    applying: [own, 'the patch'],
  };
  const [ourName, theirName] = names[operation ?? ''] ?? [own, 'the applied changes'];
  return { ours: { name: ourName, commit: ours }, theirs: { name: theirName, commit: theirs } };
}
