import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';

/** Resolves links in the part of the path that exists, so missing folders still compare equal. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}

export function nearestExistingFolder(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExistingFolder(dirname(path));
}

/** The working directory, or where it was if it has been deleted. */
export function currentFolder(): string {
  try {
    return process.cwd();
  } catch {
    const remembered = process.env.PWD;
    return remembered && isAbsolute(remembered) ? remembered : homedir();
  }
}

export function absolutePath(path: string): string {
  return resolve(currentFolder(), path);
}

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

export function abbreviateHome(path: string): string {
  const home = homedir();
  return home.length > 1 && isInside(home, path) ? `~${path.slice(home.length)}` : path;
}

/** A small file's text without its final newline; undefined when it cannot be read. */
export function readTextIfPresent(path: string): string | undefined {
  // Most callers probe for absent files, and a thrown error costs far more than a stat.
  if (!existsSync(path)) return undefined;
  try {
    return readFileSync(path, 'utf8').replace(/\r?\n$/, '');
  } catch {
    return undefined;
  }
}

/** As `resolve`, which is slow enough to show at start-up when it has nothing to do. */
export function resolveFrom(folder: string, path: string): string {
  return path.startsWith('/') && !/\/\.{0,2}(\/|$)/.test(path) ? path : resolve(folder, path);
}
