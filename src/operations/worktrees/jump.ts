import { existsSync } from 'node:fs';
import { LwtError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { pointerTarget } from '../../git/locate.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { readVisits, recordVisits } from '../../storage/visits.ts';
import { markAgentsRead } from '../agents/agent-status.ts';
import { requireMainWorktree } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { findWorktree, matchExactly, matchPrefix, requireFolder } from './find-worktree.ts';

/** As `findWorktree`, and also a unique prefix, `-` for the previous worktree and `^` for the main one. */
export async function findJumpTarget(
  opened: OpenedRepository,
  name: string | undefined,
): Promise<Worktree | undefined> {
  const { worktrees } = opened;
  if (name === undefined) return findWorktree(worktrees, name);
  if (name === '-') return previousWorktree(opened);
  if (name === '^') return requireMainWorktree(opened);
  return matchExactly(worktrees, name) ?? matchPrefix(worktrees, name);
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

function previousWorktree({ repository, worktrees }: OpenedRepository): Worktree {
  for (const id of readVisits(repository.commonDir)) {
    const visited = worktrees.find((worktree) => worktree.id === id);
    if (visited && !visited.isCurrent && !visited.isMissing) return visited;
  }
  throw new LwtError('not_found', 'There is no previous worktree yet', {
    hint: 'Switch to one by name first.',
  });
}
