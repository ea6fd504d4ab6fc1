import {
  constants,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LwtError, systemErrorCode } from '../base/errors.ts';
import { copyFile, entryAt } from './files.ts';

/** Somebody wrote there after lwt had looked. The message is a clause: "x has changed". */
export class NewerWork extends LwtError {
  constructor(reason: string, hint = 'Look at it, then try again.') {
    super('refused', reason, { hint });
  }
}

/**
 * The one way in which a user's file or folder leaves its place. It is moved first and examined afterwards,
 * so no save can slip in between. If `findDifference` names one, or fails, it goes back.
 */
export async function moveAside(
  path: string,
  aside: string,
  findDifference: (moved: string) => Promise<string | undefined> | string | undefined,
): Promise<void> {
  const moved = leavePlace(path, aside);
  try {
    const difference = await findDifference(moved);
    if (difference) throw new NewerWork(difference);
    if (moved !== aside) copyFile(moved, aside);
  } catch (error) {
    if (moveIfFree(moved, path)) throw error;
    throw new NewerWork(`${path} was written twice just now, and the earlier version is in ${moved}`);
  }
  if (moved !== aside) unlinkSync(moved);
}

/** Moves a file, link or folder without overwriting anything. False when the place is taken. */
export function moveIfFree(from: string, to: string): boolean {
  try {
    mkdirSync(dirname(to), { recursive: true });
    if (lstatSync(from).isDirectory()) renameSync(from, to);
    else {
      if (entryAt(to)?.isDirectory()) rmdirSync(to);
      linkOrCopy(from, to);
      unlinkSync(from);
    }
    return true;
  } catch (error) {
    if (['EEXIST', 'ENOTEMPTY', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')) return false;
    throw error;
  }
}

/** Gives a file a second name, which must be free. A hard link, where there can be one, also gets later writes. */
export function linkOrCopy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  const stats = lstatSync(from);
  // On macOS a hard link to a symbolic one would be a link to its target.
  if (stats.isSymbolicLink()) {
    symlinkSync(readlinkSync(from, 'buffer'), to);
    return;
  }
  try {
    linkSync(from, to);
  } catch (error) {
    if (systemErrorCode(error) === 'EEXIST') throw error;
    copyFileSync(from, to, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    utimesSync(to, stats.atime, stats.mtime);
  }
}

export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [entryAt(one), entryAt(other)];
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Returns where it is now: a file that is bound for another filesystem is renamed where it lies. */
function leavePlace(path: string, aside: string): string {
  mkdirSync(dirname(aside), { recursive: true });
  // Renaming one hard link over another does nothing.
  if (isSameFile(path, aside)) rmSync(aside);
  try {
    renameSync(path, aside);
    return aside;
  } catch (error) {
    if (systemErrorCode(error) !== 'EXDEV' || lstatSync(path).isDirectory()) throw error;
    const nearby = join(dirname(path), `${basename(path).slice(0, 60)}.lwt-${process.pid}`);
    renameSync(path, nearby);
    return nearby;
  }
}
