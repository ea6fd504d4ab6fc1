import pMap from 'p-map';
import { emptyTree } from './merge-in-memory.ts';
import type { Side } from './patch.ts';
import { type GitOptions, type GitPlace, gitRecords, gitText, runGit } from './run.ts';
import { type ChangedFile, readStatus, touchedPaths } from './status.ts';
import type { Worktree } from './worktrees.ts';

export interface PatchPart {
  patch: Buffer;
  side?: Side;
}

export interface PatchOptions extends GitOptions {
  /** Lines around each change; 3 unless given. */
  context?: number;
  ignoresWhitespace?: boolean;
  /** Whole object ids in each file's header. */
  hasFullIds?: boolean;
}

export interface FileChange {
  path: string;
  oldPath?: string;
  /** Git's letter: A, M, D, R or T. */
  status: string;
  /** Null for a binary file. */
  added: number | null;
  deleted: number | null;
}

/** Each overrides a setting with which a user's config could change the patch's form. */
const FORM = [
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--no-relative',
  '--ignore-submodules=none',
  '--find-renames',
];
const PATCH = [
  '--patch',
  '--src-prefix=a/',
  '--dst-prefix=b/',
  '--inter-hunk-context=0',
  '--submodule=short',
  '--diff-algorithm=myers',
];

/** Git treats a larger file as binary, which is what keeps a 50 MB one quick. */
export const LARGEST_DIFFED_FILE = 2_000_000;
const SETTINGS = [
  'core.quotePath=false',
  'diff.suppressBlankEmpty=false',
  `core.bigFileThreshold=${LARGEST_DIFFED_FILE}`,
].flatMap((setting) => ['-c', setting]);

/** Beyond it, the paths would not fit on a command line, and nobody would read their diffs. */
const MOST_PATHS = 500;

/** Plumbing throughout: `git diff` would write to the index, and so could get in the user's way. */
export async function readPatch(
  place: GitPlace,
  [command = '', ...args]: readonly string[],
  { context = 3, ignoresWhitespace, hasFullIds, ...options }: PatchOptions = {},
): Promise<Buffer> {
  const style = [
    `--unified=${context}`,
    ...(ignoresWhitespace ? ['--ignore-all-space'] : []),
    ...(hasFullIds ? ['--full-index'] : []),
  ];
  return (
    await runGit(place, [...SETTINGS, '--literal-pathspecs', command, ...FORM, ...PATCH, ...style, ...args], {
      accept: [1],
      ...options,
    })
  ).stdout;
}

/** The patches of some of a worktree's changed files, side by side as the status pane shows them. */
export async function changedFilePatches(
  worktree: Worktree,
  all: readonly ChangedFile[],
  mostUntracked: number,
  options?: PatchOptions,
): Promise<PatchPart[]> {
  const part = async (
    side: Side,
    args: string[],
    wanted: (file: ChangedFile) => boolean,
  ): Promise<PatchPart[]> => {
    const paths = touchedPaths(all.filter(wanted).slice(0, MOST_PATHS));
    return paths.length > 0
      ? [{ side, patch: await readPatch(worktree, [...args, '--', ...paths], options) }]
      : [];
  };
  const head = worktree.head ?? (await emptyTree(worktree));
  const parts = await Promise.all([
    part('conflicted', ['diff-files', '--ours'], ({ isConflicted }) => isConflicted),
    part(
      'unstaged',
      ['diff-files'],
      ({ unstaged, isConflicted }) => !isConflicted && !'.?'.includes(unstaged),
    ),
    part(
      'staged',
      ['diff-index', '--cached', head],
      ({ staged, isConflicted }) => !isConflicted && staged !== '.',
    ),
  ]);
  const untracked = all
    .filter((file) => file.unstaged === '?' && !file.path.endsWith('/'))
    .slice(0, mostUntracked);
  const readNew = async ({ path }: ChangedFile): Promise<PatchPart> => {
    // `git diff --no-index` would read a file named `-` as standard input.
    const args = ['diff', '--no-index', '--', '/dev/null', path === '-' ? './-' : path];
    return { side: 'untracked', patch: await readPatch(worktree, args, options) };
  };
  return [...parts.flat(), ...(await pMap(untracked, readNew, { concurrency: 4 }))];
}

export async function uncommittedPatch(worktree: Worktree, mostUntracked: number): Promise<Buffer> {
  const parts = await changedFilePatches(worktree, (await readStatus(worktree.path)).files, mostUntracked);
  return Buffer.concat(parts.map(({ patch }) => patch));
}

export function treePatch(
  place: GitPlace,
  from: string,
  to: string,
  paths: readonly string[] = [],
  options?: PatchOptions,
): Promise<Buffer> {
  return readPatch(place, ['diff-tree', '-r', from, to, '--', ...paths.slice(0, MOST_PATHS)], options);
}

export async function treeChanges(
  place: GitPlace,
  from: string,
  to: string,
  options?: GitOptions,
): Promise<FileChange[]> {
  const records = await gitRecords(
    place,
    [...SETTINGS, 'diff-tree', ...FORM, '-r', '-z', '--raw', '--numstat', from, to],
    '\0',
    options,
  );
  const changes: FileChange[] = [];
  let index = 0;
  while (records[index]?.startsWith(':')) {
    const status = records[index++]?.split(' ')[4]?.charAt(0) ?? 'M';
    const oldPath = status === 'R' ? records[index++] : undefined;
    changes.push({ status, oldPath, path: records[index++] ?? '', added: null, deleted: null });
  }
  for (const change of changes) {
    const [added, deleted] = (records[index] ?? '').split('\t');
    if (added !== '-') Object.assign(change, { added: Number(added), deleted: Number(deleted) });
    index += change.oldPath === undefined ? 1 : 3;
  }
  return changes;
}

/** A commit's first parent, or for the first commit the empty tree, and its author, date and message. */
export async function describeCommit(
  place: GitPlace,
  commit: string,
  options?: GitOptions,
): Promise<{ parent: string; byline: string; message: string }> {
  const args = [
    'log',
    '-1',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--date=iso',
    '--format=%P%x00%an <%ae>, %ad%x00%B',
    commit,
    '--',
  ];
  const [parents = '', byline = '', message = ''] = (await gitText(place, args, options)).split('\0');
  return { parent: parents.split(' ')[0] || (await emptyTree(place)), byline, message: message.trimEnd() };
}
