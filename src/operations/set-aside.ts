import { checkOutInto, entriesInCommit, indexStateOf } from '../git/index-entries.ts';
import { readStatus, touchedPaths } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { FilesStep } from '../storage/journal-format.ts';
import { fingerprintsOf, replaceFiles } from './journal/files-step.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import type { Recorder } from './journal/step-context.ts';

/** Puts files, given with their fingerprints, and index entries back to how the last commit has them. */
export async function resetFiles(
  journal: Recorder,
  worktree: Worktree,
  files: ReadonlyMap<string, string>,
  paths: string[] = [...files.keys()],
): Promise<FilesStep> {
  const entries = await entriesInCommit(worktree, worktree.head, paths);
  return replaceFiles(journal, worktree, {
    files,
    write: (folder) => checkOutInto(worktree, files.size > 0 ? entries : [], folder),
    index: { paths, state: indexStateOf(entries) },
  });
}

/**
 * Git merges only with nothing staged, and rebases only with nothing changed. So changes that are not in its way
 * wait in the trash while `work` runs. The stash is not used: that list is the user's.
 */
export async function withChangesSetAside<Result>(
  journal: OpenEntry,
  worktree: Worktree,
  which: 'staged' | 'all',
  work: () => Promise<Result>,
): Promise<Result> {
  const { files } = await readStatus(worktree.path);
  const paths = touchedPaths(
    files.filter(({ staged, unstaged }) =>
      which === 'all' ? unstaged !== '?' : staged !== '.' || unstaged === 'A',
    ),
  );
  if (paths.length === 0) return work();
  const step = await resetFiles(
    journal,
    worktree,
    fingerprintsOf(worktree.path, which === 'all' ? paths : []),
    paths,
  );
  const result = await work();
  await journal.takeBack([step]);
  return result;
}
