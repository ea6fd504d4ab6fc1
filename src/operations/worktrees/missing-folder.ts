import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { advice } from '../../base/advice.ts';
import { type ErrorCode, LwtError } from '../../base/errors.ts';
import { findMovedFolder } from '../../git/links.ts';
import type { Worktree } from '../../git/worktrees.ts';

/** For a missing worktree whose files are still there: what happened, as a clause. `lwt repair` mends it. */
export function whyUnlinked(worktree: Worktree): string | undefined {
  const { path, isMissing } = worktree;
  if (!isMissing) return undefined;
  if (existsSync(path) && !existsSync(join(path, '.git'))) return 'has lost its .git file';
  const moved = findMovedFolder(worktree);
  return moved && `was moved with the repository, to ${moved}`;
}

export function missingFolder(worktree: Worktree, code: ErrorCode): LwtError {
  const unlinked = whyUnlinked(worktree);
  if (unlinked) return new LwtError(code, `${worktree.label} ${unlinked}`, { hint: advice('repair') });
  return new LwtError(code, `The folder of ${worktree.label} is missing: ${worktree.path}`, {
    hint: advice('repair-moved'),
  });
}
