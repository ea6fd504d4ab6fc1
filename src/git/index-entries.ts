import { LwtError } from '../base/errors.ts';
import type { IndexState } from '../storage/journal-format.ts';
import { type GitPlace, gitRecords, runGit } from './run.ts';

// An entry is `mode object stage<TAB>path`. Paths travel on stdin, where nothing in them is a pattern.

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
  const listed = commit ? await gitRecords(place, ['ls-tree', '-r', '-z', '--full-tree', commit], '\0') : [];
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
  await refreshIndex(place);
}

/** Writes the files of these entries, which must be in the index. */
export async function checkOutEntries(place: GitPlace, entries: readonly string[]): Promise<void> {
  const paths = entries.filter((entry) => !entry.startsWith('160000')).map(entryPath);
  await runGit(place, ['checkout-index', '--index', '-z', '--stdin'], { input: nulSeparated(paths) });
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

export function pathsBetween(place: GitPlace, from: string, to: string): Promise<string[]> {
  return gitRecords(
    place,
    ['diff-tree', '-r', '-z', '--name-only', '--no-renames', '--ignore-submodules=none', from, to],
    '\0',
  );
}

/** Takes the index and the files from one commit to another. HEAD is not touched. */
export async function switchFiles(place: GitPlace, from: string, to: string): Promise<void> {
  await runGit(place, ['read-tree', '-m', '-u', '--no-recurse-submodules', from, to]);
}

export function trackedPaths(place: GitPlace): Promise<string[]> {
  return gitRecords(place, ['ls-files', '-z'], '\0');
}
