import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { announcedBranch, headBranch } from '../../git/admin-folders.ts';
import { remoteNames } from '../../git/config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { USUAL_NAMES } from './default-branch.ts';
import type { OpenedRepository } from './open-repository.ts';

/**
 * A bare repository has no main worktree, so the one on its default branch takes that part. The names are tried in the
 * order of `findDefaultBranch`, but without starting git, because the first frame needs the `.wt` that is there.
 */
export function findMainWorktree({ repository, worktrees }: OpenedRepository): Worktree | undefined {
  if (!repository.isBare) return worktrees.find(({ isMain }) => isMain);
  const announced = remoteNames(repository.gitConfig).map((remote) =>
    announcedBranch(repository.commonDir, remote),
  );
  return [...announced, headBranch(repository), ...USUAL_NAMES]
    .map((name) => name && holderOf(worktrees, name))
    .find((worktree) => typeof worktree === 'object');
}

export function requireMainWorktree(opened: OpenedRepository): Worktree {
  const main = findMainWorktree(opened);
  if (main) return main;
  throw new LwtError('not_found', 'This bare repository has no worktree on its default branch', {
    hint: `Name another worktree. ${advice('list-worktrees')}`,
  });
}

/** The main worktree's folder, or the repository's own where there is none. */
export function mainPath(opened: OpenedRepository): string {
  return findMainWorktree(opened)?.path ?? opened.repository.root;
}
