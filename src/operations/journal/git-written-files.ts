import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import {
  checkOutInto,
  entriesByPath,
  entriesInCommit,
  entryPath,
  filesMatching,
  narrowIndexState,
  pathsBetween,
  readIndexState,
} from '../../git/index-entries.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { FilesStep, GitStep, IndexState } from '../../storage/journal-format.ts';
import { UNKNOWN_FINGERPRINT } from '../../storage/journal-migration.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { fingerprint, holdsFile, removeEmptyParents } from '../../system/files.ts';
import { isSameFile } from '../../system/guarded-move.ts';
import { fingerprintsOf, sideFolder } from './files-step.ts';

type Repository = { commonDir: string };
type Start = Pick<GitStep, 'place' | 'commit' | 'expected' | 'paths' | 'before' | 'uncommitted'>;

/**
 * Tells what git wrote in a worktree from what somebody else did, by content: git's is what one of the expected
 * commits has. A file of somebody else's is left out where it can stay, and otherwise stands in the way of undo.
 * If git `stopped` halfway just now, whatever is staged may be git's too and is taken back, as `displaced`. Any other
 * change, such as that of a hook which reformats a file and refuses, is `left` in its file.
 */
export async function filesWrittenByGit(
  repository: Repository,
  worktree: Worktree,
  start: Start,
  reached: string,
  stopped: false | 'now' | 'earlier' = false,
): Promise<{ step: FilesStep; overwritten: string[]; displaced: string[]; left: string[] }> {
  const kept = sideFolder(repository, start, 'before');
  const committed = new Set(
    reached === start.commit ? [] : await pathsBetween(worktree, start.commit, reached),
  );
  const { paths, index, before, indexOnly } = await withUnforeseen(worktree, start, committed, kept);
  const now = fingerprintsOf(worktree.path, paths);
  const nowIndex = await readIndexState(worktree, paths);
  const reachedEntries = await entriesInCommit(worktree, reached, paths);
  const [old, staged, atEnd] = [
    entriesByPath(index.entries),
    entriesByPath(nowIndex.entries),
    entriesByPath(reachedEntries),
  ];
  const foreignFiles = new Set(
    paths.filter((path) => now.get(path) !== '' && now.get(path) !== before.get(path)),
  );
  const foreignEntries = new Set(paths.filter((path) => staged.get(path) !== old.get(path)));
  for (const tree of [reached, ...start.expected, start.commit]) {
    if (foreignFiles.size + foreignEntries.size === 0) break;
    // A predicted tree has no ref, and may have been collected.
    const entries =
      tree === reached ? reachedEntries : await entriesInCommit(worktree, tree, paths).catch(() => undefined);
    if (!entries) continue;
    const known = entriesByPath(entries);
    for (const path of foreignEntries) if (known.get(path) === staged.get(path)) foreignEntries.delete(path);
    for (const path of await filesMatching(
      worktree,
      entries.filter((entry) => foreignFiles.has(entryPath(entry))),
    ))
      foreignFiles.delete(path);
  }
  const displaced = stopped === 'now' ? [...foreignEntries].filter((path) => foreignFiles.delete(path)) : [];
  if (stopped === 'now') foreignEntries.clear();
  const canStay = (path: string): boolean =>
    !committed.has(path) &&
    (staged.get(path) === old.get(path) ? foreignFiles.has(path) : foreignEntries.has(path) && !stopped);
  const wasReplaced = (path: string): boolean =>
    holdsFile(kept, path) && !isSameFile(join(kept, path), join(worktree.path, path));
  const overwritten = paths.filter(
    (path) => !canStay(path) && wasReplaced(path) && fingerprint(kept, path) !== before.get(path),
  );
  for (const path of overwritten) before.set(path, fingerprint(kept, path));
  const left = [...foreignFiles].filter(
    (path) => stopped === 'now' && !canStay(path) && !overwritten.includes(path),
  );
  for (const path of left) indexOnly.add(path);
  const hasNewFile = (path: string): boolean =>
    !canStay(path) && !indexOnly.has(path) && now.get(path) !== before.get(path);
  const changed = new Set(
    paths.filter((path) => hasNewFile(path) || (!canStay(path) && staged.get(path) !== old.get(path))),
  );
  const files = paths.filter(hasNewFile);
  const after = narrowIndexState(nowIndex, (path) => changed.has(path) && !foreignEntries.has(path));
  for (const path of foreignEntries)
    if (changed.has(path)) after.entries.push(...(atEnd.get(path)?.split('\0').slice(0, -1) ?? []));
  const step: FilesStep = {
    type: 'files',
    worktreeId: worktree.id,
    place: start.place,
    head: start.commit,
    paths: [...changed],
    files,
    before: {
      index: narrowIndexState(index, (path) => changed.has(path)),
      fingerprints: files.map((path) => before.get(path) ?? ''),
    },
    after: {
      index: after,
      fingerprints: files.map((path) =>
        foreignFiles.has(path) ? UNKNOWN_FINGERPRINT : (now.get(path) ?? ''),
      ),
    },
  };
  return { step, overwritten, displaced, left };
}

/** Removes the copies of files that git left as they were. Returns those that hold a save which git overwrote. */
export function dropUnneededCopies(
  repository: Repository,
  worktree: Worktree,
  step: Start,
  needed: readonly string[] = [],
): string[] {
  const kept = sideFolder(repository, step, 'before');
  const isNeeded = new Set(needed);
  const trash = repositoryDataPath(repository.commonDir, 'trash');
  return step.paths.flatMap((path, position) => {
    if (isNeeded.has(path) || !holdsFile(kept, path)) return [];
    const content = fingerprint(kept, path);
    if (content !== step.before.fingerprints[position] && content !== fingerprint(worktree.path, path))
      return [join(kept, path)];
    rmSync(join(kept, path));
    removeEmptyParents(trash, relative(trash, join(kept, path)));
    return [];
  });
}

/** Adds the paths that git changed though they were not predicted, with their files as the old commit has them. */
async function withUnforeseen(
  worktree: Worktree,
  start: Start,
  committed: ReadonlySet<string>,
  kept: string,
): Promise<{ paths: string[]; index: IndexState; before: Map<string, string>; indexOnly: Set<string> }> {
  const foreseen = new Set(start.paths);
  const unforeseen = [...committed].filter((path) => !foreseen.has(path));
  const entries = await entriesInCommit(worktree, start.commit, unforeseen);
  const { skipped } = await readIndexState(worktree, unforeseen);
  // A hook that commits a file which the user had edited has not written that file.
  const indexOnly = new Set(
    [...start.uncommitted, ...skipped].filter((path) => committed.has(path) && !foreseen.has(path)),
  );
  const absent = entries.filter(
    (entry) => !indexOnly.has(entryPath(entry)) && !holdsFile(kept, entryPath(entry)),
  );
  await checkOutInto(worktree, absent, kept);
  const { index, fingerprints } = start.before;
  const hadEntry = new Set(entries.map(entryPath));
  return {
    paths: [...start.paths, ...unforeseen],
    index: {
      ...index,
      entries: [...index.entries, ...entries],
      skipped: [...index.skipped, ...skipped.filter((path) => hadEntry.has(path))],
    },
    before: new Map([
      ...start.paths.map((path, position) => [path, fingerprints[position] ?? ''] as const),
      ...fingerprintsOf(kept, unforeseen),
    ]),
    indexOnly,
  };
}
