import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pointerTarget } from '../../git/pointers.ts';
import type { StepOf } from '../../storage/journal-format.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { entryAt } from '../../system/files.ts';
import { moveAside, moveIfFree, NewerWork } from '../../system/guarded-move.ts';
import type { Repository } from '../repository/open-repository.ts';
import type { Recorder, StepContext, StepKind } from './step-context.ts';

type FolderStep = StepOf<'folder'>;

/** For a folder that git knows nothing about. It goes whole, with whatever it holds by then. */
export async function trashFolder(
  journal: Recorder & { keep(path: string): void },
  path: string,
): Promise<void> {
  const step: FolderStep = { type: 'folder', path, place: journal.newPlace() };
  journal.record(step);
  journal.keep(inTrash(step, journal.repository));
  await moveToTrash(step, journal);
}

export const folderStep: StepKind<FolderStep> = {
  undo: {
    obstacle: async (step, { repository }) =>
      entryAt(inTrash(step, repository)) && entryAt(step.path)
        ? `something new is at ${step.path}`
        : undefined,
    async run(step, { repository }) {
      const kept = inTrash(step, repository);
      if (entryAt(kept) && !moveIfFree(kept, step.path))
        throw new NewerWork(`something new is at ${step.path}`);
    },
  },
  redo: {
    obstacle: async ({ path }) => (isCheckout(path) ? `${path} is a checkout now` : undefined),
    run: moveToTrash,
  },
};

/** A clone, or a worktree that some repository still knows. */
export function isCheckout(path: string): boolean {
  return (
    entryAt(join(path, '.git'))?.isDirectory() ||
    existsSync(pointerTarget(path) ?? '') ||
    ['HEAD', 'objects'].every((name) => existsSync(join(path, name)))
  );
}

async function moveToTrash(step: FolderStep, { repository }: StepContext): Promise<void> {
  if (entryAt(inTrash(step, repository)) || !entryAt(step.path)) return;
  await moveAside(step.path, inTrash(step, repository), (moved) =>
    isCheckout(moved) ? `${step.path} has just become a checkout` : undefined,
  );
}

export function inTrash({ place, path }: FolderStep, { commonDir }: Repository): string {
  return repositoryDataPath(commonDir, place, 'folder', basename(path));
}
