import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { checkOutEntries, entriesInCommit, pathsBetween, writeIndexState } from '../git/index-entries.ts';
import { MergeConflict } from '../git/rewrite.ts';
import { type ChangedFile, readStatus, touchedPaths } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { FilesStep } from '../storage/journal-format.ts';
import { repositoryDataPath } from '../storage/repository-folder.ts';
import { copyFile, entryAt, holdsFile, removeEmptyParents } from '../system/files.ts';
import type { Front } from './front.ts';
import { replaceFiles } from './journal/files-step.ts';
import type { Recorder } from './journal/step-context.ts';
import { requireAtRest } from './move-branch.ts';

/** Moves uncommitted changes into a worktree that has just been made. Staged stays staged; no stash is used. */
export async function carryChanges(
  journal: Recorder,
  source: Worktree | undefined,
  target: Worktree,
  front: Front,
): Promise<void> {
  if (!source)
    throw new LwtError('usage', 'There is no current worktree to take changes from', {
      hint: 'Run this inside one.',
    });
  requireAtRest(source);
  const { files, conflicted } = await readStatus(source.path);
  if (conflicted > 0)
    throw new LwtError('refused', `${source.label} has conflicts`, { hint: 'Settle them first.' });
  const paths = plainFilePaths(source, files, front);
  if (paths.length === 0) return front.notice(`${source.label} has no changes to move.`);
  const differing = new Set(
    source.head && target.head ? await pathsBetween(source, source.head, target.head) : [],
  );
  const clashes = paths.filter((path) => differing.has(path));
  if (clashes.length > 0)
    throw new MergeConflict(
      'Moving the changes to that base',
      clashes,
      'Nothing was changed. Start from the current branch instead.',
    );
  // Copied from the trash and not from the source, so an edit made meanwhile cannot slip between the two.
  const { place, existed, index } = await resetFiles(journal, source, paths);
  const oldFiles = repositoryDataPath(journal.repository.commonDir, place, 'before');
  for (const path of paths.filter((each) => holdsFile(target.path, each))) {
    rmSync(join(target.path, path));
    removeEmptyParents(target.path, path);
  }
  for (const path of existed) copyFile(join(oldFiles, path), join(target.path, path));
  await writeIndexState(target, paths, index);
}

/** Puts files back to how the last commit has them. What they held goes to the trash. */
export async function resetFiles(journal: Recorder, worktree: Worktree, paths: string[]): Promise<FilesStep> {
  const entries = await entriesInCommit(worktree, worktree.head, paths);
  return replaceFiles(journal, worktree, paths, async () => {
    await writeIndexState(worktree, paths, { entries });
    await checkOutEntries(worktree, entries);
  });
}

/** Leaves out submodules and repositories inside this one, whose changes are not this repository's to move. */
export function plainFilePaths(worktree: Worktree, files: readonly ChangedFile[], front: Front): string[] {
  const isRepository = (path: string): boolean =>
    entryAt(join(worktree.path, path, '.git')) !== undefined && !holdsFile(worktree.path, path);
  const paths = touchedPaths(files);
  const left = paths.filter(isRepository);
  if (left.length > 0) front.notice(`Left as they are, being repositories of their own: ${left.join(', ')}`);
  return paths.filter((path) => !left.includes(path));
}
