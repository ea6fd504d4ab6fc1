import { type GitOptions, type GitPlace, gitRecords, runGit } from './run.ts';

// Many throwaway commits, or their differences, through one process.

export interface DraftCommit {
  parents: readonly string[];
  /** It starts from its first parent's files. The empty path with mode 040000 replaces them all. */
  changes: readonly TreeChange[];
}

/** A change without a mode removes the path. `content` is the bytes themselves, or an object's id. */
export type TreeChange =
  { path: string; mode: string; content: Buffer | string } | { path: string; mode?: undefined };

export interface ChangedPaths {
  paths: string[];
  /** Those of them that were deleted, or renamed away. */
  removed: string[];
}

/** Git looks for a merge base newest first, and would walk all of history before it came to an old commit. */
const FAR_FUTURE = 4_000_000_000;
const QUICK = ['fastimport.unpackLimit=0', 'core.fsync=none', 'pack.compression=0'].flatMap((each) => [
  '-c',
  each,
]);
const SPARE_REF = 'refs/lwt/draft';

/** The same drafts give the same ids. No ref is written. */
export function writeCommits(
  place: GitPlace,
  drafts: readonly DraftCommit[],
  options: GitOptions,
): Promise<string[]> {
  if (drafts.length === 0) return Promise.resolve([]);
  const parts = drafts.flatMap(({ parents, changes }, index) => [
    `commit ${SPARE_REF}\nmark :${index + 1}\ncommitter lwt <lwt@localhost> ${FAR_FUTURE} +0000\ndata 0\n`,
    ...parents.map((parent, position) => `${position ? 'merge' : 'from'} ${parent}\n`),
    ...changes.flatMap(changeCommand),
    // A branch that has been reset to nothing is not stored.
    `\nget-mark :${index + 1}\nreset ${SPARE_REF}\n\n`,
  ]);
  const input = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
  return gitRecords(place, [...QUICK, 'fast-import', '--quiet', '--depth=0'], '\n', { ...options, input });
}

/** What differs in each pair of commits. */
export async function pathsChangedIn(
  place: GitPlace,
  pairs: readonly (readonly [from: string, to: string])[],
  options: GitOptions,
): Promise<ChangedPaths[]> {
  if (pairs.length === 0) return [];
  const args = [
    'diff-tree',
    '--stdin',
    '--always',
    '-r',
    '-z',
    '--name-status',
    '--no-renames',
    '--ignore-submodules=none',
  ];
  const input = pairs.map(([from, to]) => `${to} ${from}\n`).join('');
  return parseChangedPaths((await runGit(place, args, { ...options, input })).stdout).map(
    ([, changed]) => changed,
  );
}

/** Each commit's id, followed by a letter and a path for each of its changes. */
export function parseChangedPaths(output: Buffer): [commit: string, changed: ChangedPaths][] {
  const fields = output.toString().split('\0');
  const commits: [string, ChangedPaths][] = [];
  for (let at = 0; at < fields.length - 1; at++) {
    const field = fields[at]?.trim() ?? '';
    if (field.length > 1) commits.push([field, { paths: [], removed: [] }]);
    else {
      const [path = '', changed] = [fields[++at], commits.at(-1)?.[1]];
      changed?.paths.push(path);
      if (field === 'D') changed?.removed.push(path);
    }
  }
  return commits;
}

export function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

function changeCommand(change: TreeChange): (string | Buffer)[] {
  const path = quotePath(change.path);
  if (!change.mode) return [`D ${path}\n`];
  const { mode, content } = change;
  return typeof content === 'string'
    ? [`M ${mode} ${content} ${path}\n`]
    : [`M ${mode} inline ${path}\ndata ${content.length}\n`, content, '\n'];
}
