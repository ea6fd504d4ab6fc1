import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { nulSeparated } from './index-entries.ts';
import type { GitPlace } from './run.ts';
import { gitRecords } from './run.ts';

/** The ignored files that the gitignore-style patterns in `patternFile` select. */
export async function ignoredFilesMatching(path: string, patternFile: string): Promise<string[]> {
  const matching = await gitRecords(
    { path },
    ['ls-files', '--others', '--ignored', '-z', `--exclude-from=${patternFile}`],
    '\0',
  );
  return ignoredAmong(path, matching);
}

export async function ignoredAmong(path: string, candidates: readonly string[]): Promise<string[]> {
  if (candidates.length === 0) return [];
  return gitRecords({ path }, ['check-ignore', '-z', '--stdin'], '\0', {
    input: nulSeparated(candidates),
    accept: [1],
  });
}

/** A gitignore pattern for this one path from the top. */
export function literalPattern(path: string): string {
  return `/${path.replace(/[\\*?[ ]/g, '\\$&')}`;
}

/** Has git ignore a pattern in every worktree, without touching a tracked file. */
export function addExclusion(commonDir: string, pattern: string): void {
  const file = join(commonDir, 'info', 'exclude');
  if (readTextIfPresent(file)?.split('\n').includes(pattern)) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `\n${pattern}\n`);
}

/** Every folder of the last commit. Git never ignores those. */
export function trackedFolders(path: string): Promise<string[]> {
  return gitRecords({ path }, ['ls-tree', '-r', '-d', '-z', '--name-only', 'HEAD'], '\0', { accept: [128] });
}

/** A folder that is ignored whole is listed once, with a slash at its end. */
export async function ignoredEntries(place: GitPlace): Promise<string[]> {
  const records = await gitRecords(
    place,
    ['status', '--porcelain', '-z', '--ignored=matching', '--untracked-files=normal'],
    '\0',
  );
  return records.filter((record) => record.startsWith('!! ')).map((record) => record.slice(3));
}
