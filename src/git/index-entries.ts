import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { debug } from '../base/debug-log.ts';
import { LwtError } from '../base/errors.ts';
import type { IndexState } from '../storage/journal-format.ts';
import type { Environment } from '../system/environment.ts';
import { LOCK_RETRY_PAUSES_MS, lockHeld } from './failure.ts';
import type { GitOptions } from './run.ts';
import { type GitPlace, gitRecords, NO_HOOKS, runGit } from './run.ts';

// An entry is `mode object stage<TAB>path`. Paths travel on stdin, where nothing in them is a pattern.

type Folders = { path: string; adminDir: string };

const SPARE_INDEX = [
  ...NO_HOOKS,
  ...['core.splitIndex=false', 'core.fsmonitor=', 'core.ignoreStat=false', 'index.sparse=false'].flatMap(
    (setting) => ['-c', setting],
  ),
];

let serial = 0;

export function entryPath(entry: string): string {
  return entry.slice(entry.indexOf('\t') + 1);
}

export function nulSeparated(records: readonly string[]): string {
  return records.map((record) => `${requireExactPath(record)}\0`).join('');
}

/** A name that is not UTF-8 was changed in the reading, and would now mean another file or none. */
export function requireExactPath(path: string): string {
  if (!path.includes('\ufffd')) return path;
  throw new LwtError('refused', `The file name ${entryPath(path)} is not valid UTF-8`, {
    hint: 'Rename it, or use git itself for this.',
  });
}

export async function readIndexState(place: GitPlace, paths: readonly string[]): Promise<IndexState> {
  if (paths.length === 0) return indexStateOf([]);
  const wanted = new Set(paths);
  const [tagged, intended] = await Promise.all([
    gitRecords(place, ['ls-files', '--stage', '-v', '-z'], '\0'),
    gitRecords(place, ['diff-files', '--name-only', '--diff-filter=A', '-z'], '\0'),
  ]);
  const own = tagged.filter((record) => wanted.has(entryPath(record)));
  return {
    entries: own.map((record) => record.slice(2)),
    intendedToAdd: intended.filter((path) => wanted.has(path)),
    skipped: own.filter((record) => /^s/i.test(record)).map(entryPath),
    assumedUnchanged: own.filter((record) => /^[a-z]/.test(record)).map(entryPath),
  };
}

/** The entries that a commit would give these paths. */
export async function entriesInCommit(
  place: GitPlace,
  commit: string | null,
  paths: readonly string[],
): Promise<string[]> {
  const wanted = new Set(paths);
  const listed =
    commit && paths.length > 0
      ? await gitRecords(place, ['ls-tree', '-r', '-z', '--full-tree', commit], '\0')
      : [];
  return listed
    .filter((record) => wanted.has(entryPath(record)))
    .map((record) => record.replace(/ \w+ (\w+)\t/, ' $1 0\t'));
}

/** Gives `paths` exactly these entries, and leaves the rest of the index alone. */
export async function writeIndexState(
  place: GitPlace,
  paths: readonly string[],
  state: Partial<IndexState>,
): Promise<void> {
  const { entries = [], intendedToAdd = [], skipped = [], assumedUnchanged = [] } = state;
  const intended = new Set(intendedToAdd);
  const { stdout: emptyBlob } = await runGit(place, ['hash-object', '--stdin'], { input: '' });
  const removals = paths.map((path) => `0 ${'0'.repeat(emptyBlob.length - 1)} 0\t${path}`);
  const additions = entries.filter((entry) => !intended.has(entryPath(entry)));
  await runGit(place, ['update-index', '-z', '--index-info'], {
    input: nulSeparated([...removals, ...additions]),
  });
  for (const [flag, flagged] of [
    ['--skip-worktree', skipped],
    ['--assume-unchanged', assumedUnchanged],
  ] as const) {
    if (flagged.length > 0)
      await runGit(place, ['update-index', flag, '-z', '--stdin'], { input: nulSeparated(flagged) });
  }
  if (intended.size > 0) await runOnPaths(place, ['add', '--intent-to-add', '--force'], intendedToAdd);
  // Refreshing the index only makes the next status quicker, so it may fail.
  await refreshIndex(place).catch(debug);
}

/** Writes the files that these entries stand for into `folder`, through the worktree's filters. */
export async function checkOutInto(
  worktree: Folders,
  entries: readonly string[],
  folder: string,
): Promise<void> {
  await withIndexOf(worktree, entries, (env) =>
    runGit(worktree, ['checkout-index', '--all', `--prefix=${folder}/`], { env }),
  );
}

/** The paths whose files are just what git would write for their entries. */
export async function filesMatching(worktree: Folders, entries: readonly string[]): Promise<string[]> {
  const settled = entries.filter((entry) => /^1[02]0\d+ \w+ 0\t/.test(entry));
  const differing = await withIndexOf(worktree, settled, async (env) => {
    await runGit(worktree, [...SPARE_INDEX, 'update-index', '-q', '--refresh'], { env, accept: [1] });
    return gitRecords(worktree, [...SPARE_INDEX, 'diff-files', '--name-only', '-z'], '\0', { env });
  });
  const excluded = new Set(differing);
  return settled.map(entryPath).filter((path) => !excluded.has(path));
}

/** Each path's entries as one string, for comparing. */
export function entriesByPath(entries: readonly string[]): Map<string, string> {
  const byPath = new Map<string, string>();
  for (const entry of entries)
    byPath.set(entryPath(entry), `${byPath.get(entryPath(entry)) ?? ''}${entry}\0`);
  return byPath;
}

export function indexStateOf(entries: string[]): IndexState {
  return { entries, intendedToAdd: [], skipped: [], assumedUnchanged: [] };
}

/** The part of an index state that is about these paths. */
export function narrowIndexState(state: IndexState, isWanted: (path: string) => boolean): IndexState {
  return {
    entries: state.entries.filter((entry) => isWanted(entryPath(entry))),
    intendedToAdd: state.intendedToAdd.filter(isWanted),
    skipped: state.skipped.filter(isWanted),
    assumedUnchanged: state.assumedUnchanged.filter(isWanted),
  };
}

/** Waits a moment for another program to let go of the index. */
export async function requireUnlockedIndex({ adminDir }: Folders): Promise<void> {
  const lock = join(adminDir, 'index.lock');
  for (const pause of LOCK_RETRY_PAUSES_MS) if (existsSync(lock)) await delay(pause);
  if (existsSync(lock)) throw Object.assign(lockHeld(lock), { wasWaitedFor: true });
}

async function withIndexOf<Result>(
  worktree: Folders,
  entries: readonly string[],
  work: (env: Environment) => Promise<Result>,
): Promise<Result | undefined> {
  const files = entries.filter((entry) => !entry.startsWith('160000'));
  if (files.length === 0) return undefined;
  const env = { GIT_INDEX_FILE: join(worktree.adminDir, `index.lwt-${process.pid}-${serial++}`) };
  try {
    await runGit(worktree, [...SPARE_INDEX, 'update-index', '-z', '--index-info'], {
      env,
      input: nulSeparated(files),
    });
    return await work(env);
  } finally {
    rmSync(env.GIT_INDEX_FILE, { force: true });
  }
}

export async function refreshIndex(place: GitPlace): Promise<void> {
  await runGit(place, ['update-index', '--unmerged', '--refresh'], { accept: [1] });
}

/** For commands that take `--pathspec-from-file`. Each path means itself, whatever it holds. */
async function runOnPaths(
  place: GitPlace,
  command: readonly string[],
  paths: readonly string[],
): Promise<void> {
  if (paths.length === 0) return;
  const args = ['--literal-pathspecs', ...command, '--pathspec-from-file=-', '--pathspec-file-nul'];
  await runGit(place, args, { input: nulSeparated(paths) });
}

export function pathsBetween(
  place: GitPlace,
  from: string,
  to: string,
  options?: GitOptions,
): Promise<string[]> {
  return gitRecords(
    place,
    ['diff-tree', '-r', '-z', '--name-only', '--no-renames', '--ignore-submodules=none', from, to],
    '\0',
    options,
  );
}

/** Every path at which one of `trees` differs from `from`. Each may be a commit. */
export async function pathsDifferingFrom(
  place: GitPlace,
  from: string,
  trees: readonly string[],
): Promise<string[]> {
  const [base, ...others] = await gitRecords(place, ['cat-file', '--batch-check=%(objectname)'], '\n', {
    input: [from, ...trees].map((each) => `${each}^{tree}\n`).join(''),
  });
  const pairs = [...new Set(others)].map((other) => `${base} ${other}\n`);
  const args = [
    'diff-tree',
    '--stdin',
    '-r',
    '-z',
    '--name-only',
    '--no-renames',
    '--ignore-submodules=none',
  ];
  const records = await gitRecords(place, args, '\0', { input: pairs.join('') });
  // Git echoes each pair, with a newline, in front of its first path.
  const paths = records.map((record) => record.replace(/^([0-9a-f]{40,} [0-9a-f]{40,}\n)+/, ''));
  return [...new Set(paths)].filter(Boolean);
}

export function trackedPaths(place: GitPlace): Promise<string[]> {
  return gitRecords(place, ['ls-files', '-z'], '\0');
}

/** A name that stands for no commit is passed over. */
export async function pathsInCommits(place: GitPlace, commits: readonly string[]): Promise<string[]> {
  const list = (commit: string): Promise<string[]> =>
    gitRecords(place, ['ls-tree', '-r', '-z', '--name-only', '--full-tree', commit], '\0', { accept: [128] });
  return (await Promise.all(commits.map(list))).flat();
}

export async function pathsChangedBy(place: GitPlace, commits: readonly string[]): Promise<string[]> {
  if (commits.length === 0) return [];
  const args = [
    'log',
    '--no-walk',
    '--stdin',
    '-m',
    '-z',
    '--name-only',
    '--no-renames',
    '--no-show-signature',
    '--format=',
  ];
  return [...new Set(await gitRecords(place, args, '\0', { input: `${commits.join('\n')}\n` }))].filter(
    Boolean,
  );
}
