import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { branchRef } from '../../git/branches.ts';
import { adminDirOf } from '../../git/links.ts';
import { writeHead } from '../../git/refs.ts';
import { DAMAGED, readJournal } from '../../storage/journal.ts';
import type { JournalEntry, Step, TrashStep } from '../../storage/journal-format.ts';
import { requireWritableMetadata } from '../../storage/metadata.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { inTrash } from '../journal/folder-step.ts';
import { followRepository, OpenEntry } from '../journal/open-entry.ts';
import { exclusively } from '../journal/transaction.ts';
import { isInTrash } from '../journal/trash-step.ts';
import type { Workspace } from '../repository/workspace.ts';

export interface TrashItem {
  id: string;
  entry: JournalEntry;
  step: TrashStep;
}

/** Newest first. */
export function listTrash({ repository: { commonDir, root } }: Workspace): TrashItem[] {
  return readJournal(commonDir).flatMap((entry) =>
    trashSteps(followRepository(entry, root)).flatMap((step, index) =>
      isInTrash(commonDir, step) ? { id: `${entry.id}-${index + 1}`, entry, step } : [],
    ),
  );
}

/** What the trash holds that no undo or restore puts back: single files, and what a damaged or abandoned entry moved. */
export function looseTrash({ repository: { commonDir } }: Workspace, ids?: readonly string[]): string[] {
  return readJournal(commonDir)
    .filter(({ id }) => ids?.includes(id) ?? true)
    .flatMap(({ id, kind, state, kept = [] }) => {
      const folder = repositoryDataPath(commonDir, 'trash', id);
      const isUnaccounted = (kind === DAMAGED || state === 'abandoned') && existsSync(folder);
      return [...kept.map((path) => `${folder}/${path}`), ...(isUnaccounted ? foldersOfFiles(folder) : [])];
    })
    .filter((path) => existsSync(path));
}

function foldersOfFiles(entryFolder: string): string[] {
  return readdirSync(entryFolder)
    .map((name) => `${entryFolder}/${name}`)
    .flatMap((place) =>
      [...(existsSync(`${place}/worktree.json`) ? [] : ['folder']), 'before', 'after'].map(
        (name) => `${place}/${name}`,
      ),
    );
}

/** Brings back one worktree with its branch, whatever has happened since. `wanted` is an id, name, branch or path. */
export function restoreFromTrash(
  workspace: Workspace,
  wanted: string | undefined,
): Promise<Pick<TrashStep, 'name' | 'path' | 'branch'>> {
  return exclusively(workspace.repository, async () => {
    const items = listTrash(workspace);
    const item = items.find(
      ({ id, step }) => wanted === undefined || [id, step.name, step.branch, step.path].includes(wanted),
    );
    if (!item) {
      const folder = await restoreFolder(workspace, wanted);
      if (folder) return { name: basename(folder), path: folder, branch: null };
      const hint =
        items.length > 0
          ? `It holds: ${items.map(({ step }) => step.name).join(', ')}.`
          : looseTrash(workspace).length > 0
            ? `It holds only files: ${advice('show-trash')}.`
            : 'It is empty.';
      throw new LwtError('not_found', `The trash has no ${wanted ?? 'worktree'}`, { hint });
    }
    const { entry, step } = item;
    const own = entry.steps.filter((other) => isAboutDeletedBranch(other, step.branch)).reverse();
    const journal = new OpenEntry(workspace.repository, entry);
    const obstacleTo = (steps: Step[]): Promise<string | undefined> =>
      journal.check('undo', steps).then(
        () => undefined,
        (error: unknown) => (error instanceof NewerWork ? error.message : Promise.reject(error)),
      );
    requireWritableMetadata(workspace.repository.commonDir);
    // Its files matter more than its branch: when that has gone another way, it comes back detached.
    const detaches = (await obstacleTo([...own, step])) !== undefined;
    const obstacle = detaches ? await obstacleTo([{ ...step, branch: null }]) : undefined;
    if (obstacle)
      throw new LwtError('refused', `Cannot restore ${step.name}: ${obstacle}`, {
        hint: 'Move or rename that first; nothing was changed.',
      });
    if (detaches) step.branch = null;
    await journal.takeBack(detaches ? [step] : [...own, step]);
    if (detaches && step.head)
      await writeHead({ commonDir: adminDirOf(workspace.repository.commonDir, step.worktreeId) }, step.head);
    // What is left of the entry no longer adds up to the operation, so that cannot be redone.
    entry.order = undefined;
    const isSpent = entry.steps.every((each) => each.type === 'trash' && each.isRestored);
    journal.finish(isSpent && entry.state === 'done' ? 'undone' : entry.state);
    return step;
  });
}

/** For a folder that was no worktree. Resolves with its path, if the trash had it. */
async function restoreFolder(
  { repository }: Workspace,
  wanted: string | undefined,
): Promise<string | undefined> {
  for (const entry of readJournal(repository.commonDir)) {
    const step = entry.steps
      .filter((each) => each.type === 'folder')
      .find(
        (each) =>
          [each.path, basename(each.path)].includes(wanted ?? '') && existsSync(inTrash(each, repository)),
      );
    if (!step) continue;
    await new OpenEntry(repository, entry).takeBack([step]);
    return step.path;
  }
  return undefined;
}

export function trashSteps({ steps, leftovers }: JournalEntry): TrashStep[] {
  return [...steps.filter((step) => step.type === 'trash'), ...leftovers];
}

function isAboutDeletedBranch(step: Step, branch: string | null): boolean {
  if (branch === null) return false;
  if (step.type === 'config')
    return step.to.length === 0 && step.key.replace(/\.[^.]+$/, '') === `branch.${branch}`;
  return step.type === 'ref' && step.to === null && step.ref === branchRef(branch);
}
