import { readFileSync } from 'node:fs';
import { digest } from '../base/digest.ts';
import { entryAt } from '../system/files.ts';
import { LARGEST_DIFFED_FILE } from './diff.ts';
import type { GitOptions, GitPlace } from './run.ts';
import { gitRecords, gitText } from './run.ts';

/** The id of each object that is named as in `HEAD:path`; empty for one that does not exist. */
export async function objectIds(
  place: GitPlace,
  names: readonly string[],
  options?: GitOptions,
): Promise<string[]> {
  const lines = await gitRecords(place, ['cat-file', '--batch-check=%(objectname)'], '\n', {
    ...options,
    input: `${names.join('\n')}\n`,
  });
  return lines.map((line) => (/^[0-9a-f]{40,}$/.test(line) ? line : ''));
}

/** The id that a file's bytes would have in git, with no filter, by the hash that gives ids as long as `like`. */
export function blobIdOf(path: string, like: string): string {
  const entry = entryAt(path);
  if (!entry?.isFile() || entry.size > LARGEST_DIFFED_FILE) return entry ? 'unknown' : '';
  const content = readFileSync(path);
  return digest(
    like.length === 64 ? 'sha256' : 'sha1',
    Buffer.concat([Buffer.from(`blob ${content.length}\0`), content]),
  );
}

export async function isUntracked(place: GitPlace, path: string, options?: GitOptions): Promise<boolean> {
  return (
    (await gitText(
      place,
      ['--literal-pathspecs', 'ls-files', '--others', '--exclude-standard', '--', path],
      options,
    )) !== ''
  );
}

/** Git's mode of every file in a tree, by path. */
export async function modesInTree(
  place: GitPlace,
  tree: string,
  options?: GitOptions,
): Promise<Map<string, string>> {
  const entries = await gitRecords(place, ['ls-tree', '-r', '-z', '--full-tree', tree], '\0', options);
  return new Map(entries.map((entry) => [entry.slice(entry.indexOf('\t') + 1), entry.slice(0, 6)]));
}
