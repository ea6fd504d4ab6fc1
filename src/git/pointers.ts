import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readTextIfPresent, realPath, resolveFrom } from '../base/paths.ts';

// Reading `.git` files starts no process, and loads nothing that would.

export interface GitFolders {
  /** Shared by all worktrees; the repository's identity. */
  commonDir: string;
  /** Git's folder for the worktree that the search started in. */
  gitDir: string;
}

/** The nearest worktree at or above a folder, found without a process. It is for readers in a hurry, and may be out of date. */
export function worktreeAround(folder: string): { path: string; adminDir: string } | undefined {
  if (existsSync(`${folder}/.git`))
    return { path: folder, adminDir: realPath(pointerTarget(folder) ?? `${folder}/.git`) };
  return folder === dirname(folder) ? undefined : worktreeAround(dirname(folder));
}

export function foldersOf(path: string): GitFolders {
  const gitDir = realPath(path);
  return {
    commonDir: realPath(resolve(gitDir, readTextIfPresent(join(gitDir, 'commondir')) ?? '.')),
    gitDir,
  };
}

/** The git folder that a worktree's `.git` file names. */
export function pointerTarget(path: string): string | undefined {
  const target = readTextIfPresent(`${path}/.git`)?.replace(/^gitdir: /, '');
  return target && resolveFrom(path, target);
}
