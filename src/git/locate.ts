import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { realPath } from '../base/paths.ts';
import { gitFailure } from './failure.ts';
import type { GitFolders } from './pointers.ts';
import { foldersOf, pointerTarget } from './pointers.ts';
import { runGit } from './run.ts';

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
    if (!/not a git repository|invalid gitfile|gitfile does not point/i.test(result.stderr))
      throw gitFailure(args, result);
    const [stray] = danglingPointerAbove(folder);
    throw stray
      ? new LwtError('not_a_repository', `The .git file of ${stray} leads nowhere`, {
          hint: 'If the repository was moved, run lwt repair in its main worktree.',
        })
      : new LwtError('not_a_repository', `${folder} is not in a git repository`, {
          hint: 'Run lwt inside one, or pass --repo DIR.',
        });
  }
  return foldersOf(result.stdout.toString().replace(/\n$/, ''));
}

/** The usual layout, found without a process. It holds only if git lists `main` as the main worktree there. */
export function guessRepository(start: string): (GitFolders & { main: string }) | undefined {
  for (
    let folder = start;
    basename(folder) !== '.git' && folder !== dirname(folder);
    folder = dirname(folder)
  ) {
    if (!existsSync(`${folder}/.git`)) continue;
    const folders = foldersOf(pointerTarget(folder) ?? `${folder}/.git`);
    const isUsual = basename(folders.commonDir) === '.git' && existsSync(`${folders.gitDir}/HEAD`);
    return isUsual ? { ...folders, main: dirname(folders.commonDir) } : undefined;
  }
  return undefined;
}

/** The nearest folder at or above `start` whose `.git` file leads to `gitDir`. */
export function folderPointingAt(gitDir: string, start: string): string | undefined {
  return foldersWithPointer(start).find(([, target]) => realPath(target) === gitDir)?.[0];
}

/** The `.git` file of a worktree in the trash. Git cannot follow it, and shows it in its complaint. */
export function trashPointer(commonDir: string): string {
  return `gitdir: ${commonDir}/lwt/(this worktree is in the trash; lwt undo brings it back)\n`;
}

/** The repository whose trash `folder` is in. */
export function repositoryOfTrashed(folder: string): string | undefined {
  const [trashed = '', target = ''] = danglingPointerAbove(folder);
  const commonDir =
    /^(.+)\/lwt\/trash\/\d+\//.exec(trashed)?.[1] ?? /^(.+)\/(lwt|worktrees)\/[^/]+$/.exec(target)?.[1];
  return /\/(lwt\/trash|\.lwt-trash)\//.test(trashed) && commonDir && existsSync(commonDir)
    ? commonDir
    : undefined;
}

function danglingPointerAbove(start: string): [folder?: string, target?: string] {
  return foldersWithPointer(start).findLast(([, target]) => !existsSync(target)) ?? [];
}

/** Nearest first. */
function foldersWithPointer(start: string): [folder: string, target: string][] {
  const found: [string, string][] = [];
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    const isFile = lstatSync(join(folder, '.git'), { throwIfNoEntry: false })?.isFile();
    const target = isFile && pointerTarget(folder);
    if (target) found.push([folder, target]);
  }
  return found;
}
