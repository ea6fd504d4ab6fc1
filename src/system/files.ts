import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../base/digest.ts';
import { systemErrorCode } from '../base/errors.ts';
import { currentFolder, isInside, realPath } from '../base/paths.ts';

const LARGEST_HASHED = 50_000_000;

/** What is at a path, not following a final link. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (systemErrorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** False when a link among its parent folders would lead out of `root`, or anywhere else. */
export function liesPlainlyIn(root: string, relativePath: string): boolean {
  const parent = dirname(join(root, relativePath));
  return isInside(root, parent) && realPath(parent) === parent;
}

/** Whether `root` itself holds a file or link at that path. */
export function holdsFile(root: string, relativePath: string): boolean {
  return entryAt(join(root, relativePath))?.isDirectory() === false && liesPlainlyIn(root, relativePath);
}

/** Differs whenever the content, the link's target or the executable bit does. Empty for no file. */
export function fingerprint(root: string, relativePath: string): string {
  return holdsFile(root, relativePath) ? fingerprintOf(join(root, relativePath)) : '';
}

export function fingerprintOf(path: string): string {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return `link ${readlinkSync(path)}`;
  if (!stats.isFile() || stats.size > LARGEST_HASHED) return `${stats.size} ${stats.mtimeMs}`;
  return `${stats.mode & 0o100 ? 'x' : '-'}${digest('sha1', readFileSync(path), 'base64')}`;
}

/** Copies one file or link with its mode and time. It appears whole or not at all. */
export function copyFile(from: string, to: string): void {
  const stats = lstatSync(from);
  const draft = join(dirname(to), `.lwt-${process.pid}.tmp`);
  mkdirSync(dirname(to), { recursive: true });
  try {
    if (stats.isSymbolicLink()) symlinkSync(readlinkSync(from, 'buffer'), draft);
    else {
      copyFileSync(from, draft, constants.COPYFILE_FICLONE);
      utimesSync(draft, stats.atime, stats.mtime);
    }
    renameSync(draft, to);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** As git does when the last file of a folder goes. The folder that the user stands in stays. */
export function removeEmptyParents(root: string, relativePath: string): void {
  for (
    let folder = dirname(join(root, relativePath));
    folder !== root && folder !== currentFolder();
    folder = dirname(folder)
  ) {
    try {
      rmdirSync(folder);
    } catch {
      return;
    }
  }
}

/** Deletes for good, and never follows a link. Only the trash is ever given to this. */
export function destroyTree(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // Some package managers make their folders read-only.
    makeFoldersWritable(path);
    rmSync(path, { recursive: true, force: true });
  }
}

function makeFoldersWritable(path: string): void {
  if (!entryAt(path)?.isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of readdirSync(path)) makeFoldersWritable(join(path, name));
}

export function readRange(path: string, start: number, end: number): Buffer {
  const [descriptor, bytes] = [openSync(path, 'r'), Buffer.alloc(end - start)];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}
