import { existsSync } from 'node:fs';
import { LwtError } from '../base/errors.ts';
import { warn } from '../base/warnings.ts';
import { type Branches, readBranches } from '../git/branches.ts';
import { pointerTarget } from '../git/locate.ts';
import type { Worktree } from '../git/worktrees.ts';
import { readVisits, recordVisits } from '../storage/visits.ts';
import { markAgentsRead } from './agent-status.ts';
import { findDefaultBranch } from './default-branch.ts';
import { findWorktree, matchExactly, matchPrefix, requireFolder } from './find-worktree.ts';
import type { OpenedRepository } from './open-repository.ts';

/** As `findWorktree`, and also a unique prefix, `-` for the previous worktree and `^` for the main one. */
export async function findJumpTarget(
  opened: OpenedRepository,
  name: string | undefined,
): Promise<Worktree | undefined> {
  const { worktrees } = opened;
  if (name === undefined) return findWorktree(worktrees, name);
  if (name === '-') return previousWorktree(opened);
  if (name === '^') return mainWorktree(opened);
  return matchExactly(worktrees, name) ?? matchPrefix(worktrees, name);
}

/** Whether a local branch has that name, or a remote one with or without its remote's name in front. */
export function isBranchName(branches: Branches, name: string): boolean {
  return [...branches.values()].some(
    (branch) =>
      !branch.symbolicTarget &&
      (branch.name === name || (branch.isRemote && branch.name.replace(/^[^/]+\//, '') === name)),
  );
}

/** Checks that the shell can go there, and remembers the move for `-` and the "switched" order. */
export async function recordJump(
  { repository, worktrees }: OpenedRepository,
  target: Worktree,
): Promise<void> {
  requireFolder(target);
  if (!target.isMain && !existsSync(pointerTarget(target.path) ?? ''))
    warn(
      `Git does not work in ${target.label}, as the repository was moved. Run lwt repair in the main worktree.`,
    );
  markAgentsRead(worktrees, target);
  const origin = worktrees.filter(({ isCurrent }) => isCurrent);
  await recordVisits(
    repository.commonDir,
    [target, ...origin].map(({ id }) => id),
  );
}

/** The main worktree, or in a bare repository the one that has the default branch. */
export async function mainWorktree({ repository, worktrees }: OpenedRepository): Promise<Worktree> {
  const main = worktrees.find(({ isMain }) => isMain);
  if (main) return main;
  const base = findDefaultBranch(repository, await readBranches(repository));
  const standIn = worktrees.find(({ branch }) => branch === base?.name);
  if (standIn) return standIn;
  throw new LwtError('not_found', 'This bare repository has no worktree on its default branch', {
    hint: 'Name another worktree; lwt list shows them.',
  });
}

function previousWorktree({ repository, worktrees }: OpenedRepository): Worktree {
  for (const id of readVisits(repository.commonDir)) {
    const visited = worktrees.find((worktree) => worktree.id === id);
    if (visited && !visited.isCurrent && !visited.isMissing) return visited;
  }
  throw new LwtError('not_found', 'There is no previous worktree yet', {
    hint: 'Switch to one by name first.',
  });
}
