import { readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { entryAt, liesPlainlyIn } from '../system/files.ts';
import { quotePath, type TreeChange } from './commit-batch.ts';
import { nulSeparated } from './index-entries.ts';
import { readRef } from './refs.ts';
import { type GitOptions, type GitPlace, gitRecords } from './run.ts';
import { type ChangedFile, touchedPaths } from './status.ts';

/** What is larger, git reads by itself. */
const MOST_BYTES_READ = { file: 2_000_000, worktree: 4_000_000 };

/** The paths whose content git would pass through a filter or another encoding. */
export async function convertedPaths(
  place: GitPlace,
  paths: readonly string[],
  options: GitOptions,
): Promise<Set<string>> {
  const args = ['check-attr', '-z', '--stdin', 'filter', 'working-tree-encoding'];
  const input = nulSeparated([...new Set(paths)]);
  const fields = paths.length > 0 ? await gitRecords(place, args, '\0', { ...options, input }) : [];
  return new Set(fields.filter((_, at) => at % 3 === 0 && fields[at + 2] !== 'unspecified'));
}

/** A worktree's uncommitted work, as `git add --all` would store it. Most files need no process of their own. */
export async function uncommittedChanges(
  root: string,
  files: readonly ChangedFile[],
  converted: ReadonlySet<string>,
  options: GitOptions,
): Promise<TreeChange[]> {
  const dropped = new Set(files.filter(({ staged }) => staged === 'D').map(({ path }) => path));
  for (const { path, unstaged } of files) if (unstaged === '?') dropped.delete(path);
  const [removals, writes]: [TreeChange[], TreeChange[]] = [[], []];
  const forGit: { path: string; mode: string }[] = [];
  let bytesRead = 0;
  for (const path of touchedPaths(files).map((each) => each.replace(/\/$/, ''))) {
    const file = join(root, path);
    const stats = dropped.has(path) || !liesPlainlyIn(root, path) ? undefined : entryAt(file);
    const submodule =
      stats?.isDirectory() && entryAt(join(file, '.git')) && (await readRef({ path: file }, 'HEAD'));
    if (submodule) writes.push({ path, mode: '160000', content: submodule });
    else if (stats?.isSymbolicLink())
      writes.push({ path, mode: '120000', content: readlinkSync(file, 'buffer') });
    else if (!stats?.isFile()) removals.push({ path });
    else {
      const mode = stats.mode & 0o100 ? '100755' : '100644';
      const isSmall = stats.size <= MOST_BYTES_READ.file && bytesRead <= MOST_BYTES_READ.worktree;
      const content = isSmall && !converted.has(path) ? readFileSync(file) : undefined;
      bytesRead += content?.length ?? 0;
      // Line endings and `ident` are the only other conversions.
      if (content && !content.includes('\r') && !content.includes('$Id'))
        writes.push({ path, mode, content });
      else forGit.push({ path, mode });
    }
  }
  const args = [
    '-c',
    'core.looseCompression=0',
    '-c',
    'core.safecrlf=false',
    'hash-object',
    '-w',
    '--stdin-paths',
  ];
  const input = forGit.map(({ path }) => `${quotePath(path)}\n`).join('');
  const ids = input ? await gitRecords({ path: root }, args, '\n', { ...options, input }) : [];
  return [...removals, ...writes, ...forGit.map((entry, at) => ({ ...entry, content: ids[at] ?? '' }))];
}
