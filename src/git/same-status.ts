import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { memoizeByObject } from '../base/memoize.ts';
import { entryAt } from '../system/files.ts';
import { type GitOptions, gitText, runGit } from './run.ts';
import { parseStatus, STATUS_ARGS, type WorktreeStatus } from './status.ts';

/**
 * Whether `known` still holds after these paths were touched. Git looks only at them, which is far cheaper than a whole
 * status. Answers false at once unless each is a listed file or, like an editor's temporary file, has gone again.
 */
export async function isSameAt(
  root: string,
  paths: readonly string[],
  known: WorktreeStatus,
  options: GitOptions,
): Promise<boolean> {
  const listed = known.files.filter(({ path }) => paths.some((each) => `${path}/`.startsWith(`${each}/`)));
  const isInNestedRepository = (path: string): boolean =>
    path !== '.' && (existsSync(`${root}/${path}/.git`) || isInNestedRepository(dirname(path)));
  const canTell = (path: string): boolean =>
    !/(^|\/)\.git|\ufffd/.test(path) &&
    !isInNestedRepository(path) &&
    (listed.some((file) => file.path === path) || !existsSync(`${root}/${path}`));
  if (listed.length === 0 || !paths.every(canTell)) return false;
  if (paths.length === 1 && (await isStillChanged(root, paths[0] ?? '', known, options))) return true;
  const args = ['--literal-pathspecs', ...STATUS_ARGS, '--no-branch', '--', ...paths];
  return isDeepStrictEqual(parseStatus((await runGit({ path: root }, args, options)).stdout).files, listed);
}

/** By status, the size that the index records for each file that has been asked about. 0 if it records none. */
const indexedSizes = memoizeByObject((_known: WorktreeStatus) => new Map<string, number>());

/** Git itself calls a file modified, unread, when its size is not the indexed one. So a further save needs no process. */
async function isStillChanged(
  root: string,
  path: string,
  known: WorktreeStatus,
  options: GitOptions,
): Promise<boolean> {
  const [file, twin] = known.files.filter((each) => each.path === path);
  const stats = entryAt(`${root}/${path}`);
  if (!file || twin || file.isConflicted || !stats?.isFile()) return false;
  if (file.unstaged !== 'M') return file.unstaged === '?';
  const sizes = indexedSizes(known);
  if (!sizes.has(path)) {
    const entry = await gitText(
      { path: root },
      ['--literal-pathspecs', 'ls-files', '--debug', '-z', '--', path],
      options,
    );
    sizes.set(path, Number(/\0[^\0]*\bsize: (\d+)/.exec(entry)?.[1] ?? 0));
  }
  return sizes.get(path) !== 0 && sizes.get(path) !== stats.size;
}
