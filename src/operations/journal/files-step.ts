import { rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { treeOfEntries } from '../../git/anchor.ts';
import { readIndexState, requireExactPath, writeIndexState } from '../../git/index-entries.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import type { FilesStep } from '../../storage/journal-format.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { entryAt, fingerprint, holdsFile, moveFile, removeEmptyParents } from '../../system/files.ts';
import type { Recorder, StepKind } from './step-context.ts';

/**
 * Moves the files at `paths` to the trash, byte for byte, and lets `fill` put new files and index
 * entries in their place. Other files are not touched, so unrelated edits survive it and its undo.
 */
export async function replaceFiles(
  journal: Recorder,
  worktree: Worktree,
  paths: string[],
  fill: (oldFiles: string) => Promise<void>,
): Promise<FilesStep> {
  const { repository } = journal;
  const index = await readIndexState(worktree, paths.map(requireExactPath));
  await journal.pin([], await treeOfEntries(repository, index.entries));
  const existed = paths.filter((path) => holdsFile(worktree.path, path));
  const step: FilesStep = {
    type: 'files',
    worktreeId: worktree.id,
    place: journal.newPlace(),
    paths,
    existed,
    index,
  };
  journal.record(step);
  const oldFiles = repositoryDataPath(repository.commonDir, step.place, 'before');
  moveOut(worktree.path, existed, oldFiles);
  await fill(oldFiles);
  const { entries } = await readIndexState(worktree, paths);
  step.after = { entries, fingerprints: paths.map((path) => fingerprint(worktree.path, path)) };
  journal.save();
  return step;
}

export const filesStep: StepKind<FilesStep> = {
  async obstacle({ worktreeId, paths, existed, after }, { worktrees, returning }) {
    if (returning.has(worktreeId)) return undefined;
    const worktree = worktrees.find(({ id }) => id === worktreeId);
    if (!worktree || worktree.isMissing) return `the worktree ${worktreeId} is gone`;
    if (!after) return undefined;
    const edited = paths.find(
      (path, place) => fingerprint(worktree.path, path) !== after.fingerprints[place],
    );
    const blocked = existed.find(
      (path) =>
        entryAt(join(worktree.path, path))?.isDirectory() &&
        !paths.some((other) => other.startsWith(`${path}/`)),
    );
    if (edited ?? blocked) return `${edited ?? blocked} in ${worktree.label} has changed since`;
    const { entries } = await readIndexState(worktree, paths);
    return entries.join('\0') === after.entries.join('\0')
      ? undefined
      : `other changes have been staged in ${worktree.label} since`;
  },

  async revert({ worktreeId, place, paths, existed, index }, { repository }) {
    const worktree = (await listWorktrees(repository)).find(({ id }) => id === worktreeId);
    if (!worktree || worktree.isMissing) return;
    const oldFiles = repositoryDataPath(repository.commonDir, place, 'before');
    const wasThere = new Set(existed);
    const waiting = existed.filter((path) => holdsFile(oldFiles, path));
    // A file that was there and is not in the trash is the original: never moved, or already back.
    const newer = [...paths.filter((path) => !wasThere.has(path)), ...waiting].filter((path) =>
      holdsFile(worktree.path, path),
    );
    moveOut(worktree.path, newer, repositoryDataPath(repository.commonDir, place, `after-${Date.now()}`));
    for (const path of waiting) {
      if (entryAt(join(worktree.path, path))?.isDirectory()) rmdirSync(join(worktree.path, path));
      moveFile(join(oldFiles, path), join(worktree.path, path));
    }
    await writeIndexState(worktree, paths, index);
  },
};

function moveOut(root: string, paths: readonly string[], destination: string): void {
  for (const path of paths) moveFile(join(root, path), join(destination, path));
  for (const path of paths) removeEmptyParents(root, path);
}
