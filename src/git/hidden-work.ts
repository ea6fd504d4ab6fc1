import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { entryAt } from '../system/files.ts';
import { quotePath } from './commit-batch.ts';
import { entryPath } from './index-entries.ts';
import { declaredSubmodules } from './links.ts';
import { type GitOptions, gitRecords, gitText } from './run.ts';

// Work that `git status` does not show, and that removing or overwriting a worktree would lose.

/** Edited files that git has been told not to look at, with skip-worktree or assume-unchanged. */
export async function concealedEdits(path: string, options?: GitOptions): Promise<string[]> {
  const records = await gitRecords({ path }, ['ls-files', '--stage', '-v', '-z'], '\0', options);
  const concealed = records.filter(
    (record) => /^[a-zS] 100/.test(record) && entryAt(join(path, entryPath(record)))?.isFile(),
  );
  if (concealed.length === 0) return [];
  const input = concealed.map((record) => `${quotePath(entryPath(record))}\n`).join('');
  const hashes = await gitRecords({ path }, ['hash-object', '--stdin-paths'], '\n', { ...options, input });
  return concealed.filter((record, index) => record.split(' ')[2] !== hashes[index]).map(entryPath);
}

/** The submodules that hold commits which neither their remotes nor the main worktree's copies have. */
export async function submodulesWithOwnCommits(path: string, mainPath: string): Promise<string[]> {
  const found: string[] = [];
  for (const [, inner] of await declaredSubmodules(path)) {
    const [own, twin] = [join(path, inner), join(mainPath, inner)];
    if (!existsSync(join(own, '.git'))) continue;
    const unpushed = await gitRecords(
      { path: own },
      ['rev-list', 'HEAD', '--branches', '--not', '--remotes', '--'],
      '\n',
    );
    const input = `${unpushed.join('\n')}\n`;
    const isSafe =
      unpushed.length === 0 ||
      (existsSync(join(twin, '.git')) &&
        !(await gitText({ path: twin }, ['cat-file', '--batch-check'], { input })).includes('missing'));
    found.push(
      ...(isSafe ? [] : [inner]),
      ...(await submodulesWithOwnCommits(own, twin)).map((nested) => `${inner}/${nested}`),
    );
  }
  return found;
}
