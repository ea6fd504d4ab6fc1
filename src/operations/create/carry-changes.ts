import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { pathsBetween } from '../../git/index-entries.ts';
import { MergeConflict } from '../../git/predict.ts';
import { type ChangedFile, readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { FilesStep } from '../../storage/journal-format.ts';
import { copyFile, entryAt, holdsFile } from '../../system/files.ts';
import { resetFiles } from '../changes/set-aside.ts';
import { fingerprintsOf, replaceFiles, sideFolder } from '../journal/files-step.ts';
import type { Recorder } from '../journal/step-context.ts';
import type { Ui } from '../ui.ts';
import { refuseWorkAt, requireAtRest } from '../worktrees/way-is-clear.ts';

/**
 * Moves uncommitted changes into a worktree that has just been made. Staged stays staged; no stash is used.
 * Resolves with the steps that it took in that worktree.
 */
export async function carryChanges(
  journal: Recorder,
  source: Worktree | undefined,
  target: Worktree,
  ui: Ui,
): Promise<FilesStep[]> {
  if (!source)
    throw new LwtError('usage', 'There is no current worktree to take changes from', {
      hint: 'Run this inside one.',
    });
  requireAtRest(source);
  const { files, conflicted } = await readStatus(source.path);
  if (conflicted > 0)
    throw new LwtError('refused', `${source.label} has conflicts`, { hint: 'Settle them first.' });
  const paths = plainFilePaths(source, files, ui);
  if (paths.length === 0) {
    ui.notice(`${source.label} has no changes to move.`);
    return [];
  }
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
  const fresh = fingerprintsOf(target.path, paths);
  await refuseWorkAt(target, paths, new Set(touchedPaths((await readStatus(target.path)).files)));
  return [
    await putChanges(
      journal,
      await resetFiles(journal, source, fingerprintsOf(source.path, paths)),
      target,
      fresh,
    ),
  ];
}

/** Copies what `taken` moved to the trash, and not the source's files, so an edit made meanwhile cannot slip between the two. */
export function putChanges(
  journal: Recorder,
  taken: FilesStep,
  target: Worktree,
  files = fingerprintsOf(target.path, taken.paths),
): Promise<FilesStep> {
  const oldFiles = sideFolder(journal.repository, taken, 'before');
  const write = async (folder: string): Promise<void> => {
    for (const path of taken.paths)
      if (holdsFile(oldFiles, path)) copyFile(join(oldFiles, path), join(folder, path));
  };
  return replaceFiles(journal, target, {
    files,
    write,
    index: { paths: taken.paths, state: taken.before.index },
  });
}

/** Leaves out submodules and repositories inside this one, whose changes are not this repository's to move. */
export function plainFilePaths(
  worktree: Worktree,
  files: readonly ChangedFile[],
  ui: Pick<Ui, 'notice'>,
): string[] {
  const isRepository = (path: string): boolean =>
    entryAt(join(worktree.path, path, '.git')) !== undefined && !holdsFile(worktree.path, path);
  const paths = touchedPaths(files);
  const left = paths.filter(isRepository);
  if (left.length > 0) ui.notice(`Left as they are, being repositories of their own: ${left.join(', ')}`);
  return paths.filter((path) => !left.includes(path));
}
