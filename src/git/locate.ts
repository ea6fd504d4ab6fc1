import { lstatSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { readTextIfPresent, realPath } from '../base/paths.ts';
import { gitFailure, runGit } from './run.ts';

export interface GitFolders {
  /** Shared by all worktrees; the repository's identity. */
  commonDir: string;
  /** Git's folder for the worktree that the search started in. */
  gitDir: string;
}

export async function locateRepository(folder: string): Promise<GitFolders> {
  // One path per call: a newline in a path would make a longer answer ambiguous.
  const args = ['rev-parse', '--absolute-git-dir'];
  const result = await runGit({ path: folder }, args, { accept: [128] });
  if (result.exitCode !== 0) {
    if (result.stderr.includes('dubious ownership')) {
      throw new LwtError('refused', `git does not trust the owner of ${folder}`, {
        hint: 'If you do, add the repository to safe.directory in your git config.',
      });
    }
    if (!/not a git repository|invalid gitfile/i.test(result.stderr)) throw gitFailure(args, result);
    throw new LwtError('not_a_repository', `${folder} is not in a git repository`, {
      hint: 'Run lwt inside one, or pass --repo DIR.',
    });
  }
  const gitDir = realPath(result.stdout.toString().replace(/\n$/, ''));
  const commonDir = realPath(resolve(gitDir, readTextIfPresent(join(gitDir, 'commondir')) ?? '.'));
  return { commonDir, gitDir };
}

/** The nearest folder at or above `start` whose `.git` file leads to `gitDir`. */
export function folderPointingAt(gitDir: string, start: string): string | undefined {
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    const pointer = join(folder, '.git');
    if (!lstatSync(pointer, { throwIfNoEntry: false })?.isFile()) continue;
    const target = readTextIfPresent(pointer)?.replace(/^gitdir: /, '');
    if (target && realPath(resolve(folder, target)) === gitDir) return folder;
  }
  return undefined;
}
