import { type Dirent, existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { systemErrorCode } from '../../base/errors.ts';
import { deleteRefsUnder } from '../../git/refs.ts';
import {
  deleteEntry,
  isUnfinished,
  readEntry,
  readJournal,
  saveEntry,
  trashLabelPath,
  writeTrashLabel,
} from '../../storage/journal.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { destroyTree, entryAt } from '../../system/files.ts';
import { moveAside, moveIfFree, NewerWork } from '../../system/guarded-move.ts';
import { pinPrefix } from '../journal/open-entry.ts';
import { withOperationLock } from '../journal/transaction.ts';
import { tidyNearbyTrash } from '../journal/trash-step.ts';
import type { Workspace } from '../repository/workspace.ts';
import { trashSteps } from './trash.ts';

const EXAMINED = '.examined';
const DOOMED = '.deleting';

/** The entries that have files in the trash. */
export function entriesWithFiles({ repository: { commonDir } }: Workspace): string[] {
  return readJournal(commonDir)
    .filter(isPurgeable)
    .filter(({ id }) =>
      ['', EXAMINED].some((suffix) => existsSync(repositoryDataPath(commonDir, 'trash', id + suffix))),
    )
    .map(({ id }) => id);
}

/**
 * Deletes for good what these entries kept. With `forgets`, they also leave the journal. A process that was left in
 * a worktree may have saved there since: that entry is spared this once, and the result says why, by id.
 */
export async function purge(
  { repository }: Workspace,
  ids: readonly string[],
  forgets = false,
): Promise<Map<string, string>> {
  const { commonDir } = repository;
  const trash = repositoryDataPath(commonDir, 'trash');
  const spared = new Map<string, string>();
  // Interrupted operations are not rolled back first, because expiry runs this in the background.
  const doomed = await withOperationLock(repository, async () => {
    putBackExamined(trash);
    const entries: JournalEntry[] = [];
    for (const entry of ids.flatMap((id) => readEntry(commonDir, id) ?? []).filter(isPurgeable)) {
      const lateSave = await takeOutOfReach(commonDir, entry);
      if (lateSave) spared.set(entry.id, lateSave);
      else entries.push(entry);
    }
    await deleteRefsUnder(
      repository,
      entries.map(({ id }) => pinPrefix(id)),
    );
    return entries;
  });
  // Outside the lock, so that nobody waits for a large folder.
  for (const name of existsSync(trash) ? readdirSync(trash) : [])
    if (name.endsWith(DOOMED)) destroyTree(`${trash}/${name}`);
  for (const step of doomed.flatMap(trashSteps)) {
    destroyTree(step.nearbyPlace + DOOMED);
    tidyNearbyTrash(step);
  }
  if (forgets) for (const { id } of doomed) deleteEntry(commonDir, id);
  return spared;
}

function isPurgeable(entry: JournalEntry): boolean {
  return entry.state !== 'paused' && !isUnfinished(entry);
}

/** Resolves with a sentence, and leaves everything where it was, if a file was saved there after it was trashed. */
async function takeOutOfReach(commonDir: string, entry: JournalEntry): Promise<string | undefined> {
  const folder = repositoryDataPath(commonDir, 'trash', entry.id);
  const steps = trashSteps(entry);
  const labels = steps.map(({ place }) => trashLabelPath(commonDir, place));
  const trashedAt = labels.map((label) => entryAt(label)?.mtimeMs ?? Number.POSITIVE_INFINITY);
  const findLateSave = (moved: string): string | undefined => {
    for (const [position, { place, nearbyPlace }] of steps.entries()) {
      const inner = join(place.split('/')[2] ?? '', 'folder');
      const [now, usual] = existsSync(nearbyPlace)
        ? [nearbyPlace, nearbyPlace]
        : [join(moved, inner), join(folder, inner)];
      const late = existsSync(now) ? savedAfter(now, trashedAt[position] ?? 0) : undefined;
      if (late) return `${join(usual, late)} was saved after its worktree went to the trash`;
    }
    return undefined;
  };
  try {
    if (existsSync(folder)) await moveAside(folder, folder + EXAMINED, findLateSave);
  } catch (error) {
    if (!(error instanceof NewerWork)) throw error;
    // This restarts its expiry period. A second purge deletes it.
    for (const step of steps) writeTrashLabel(commonDir, step);
    saveEntry(commonDir, { ...entry, changedAt: Date.now() });
    return error.message;
  }
  saveEntry(commonDir, { ...entry, isPurged: true });
  if (existsSync(folder + EXAMINED)) renameSync(folder + EXAMINED, folder + DOOMED);
  for (const { nearbyPlace } of steps)
    if (existsSync(nearbyPlace)) renameSync(nearbyPlace, nearbyPlace + DOOMED);
  return undefined;
}

/** A purge that was killed during its check may have left a folder moved aside. */
function putBackExamined(trash: string): void {
  for (const name of existsSync(trash) ? readdirSync(trash) : [])
    if (name.endsWith(EXAMINED)) moveIfFree(join(trash, name), join(trash, name.slice(0, -EXAMINED.length)));
}

/** Both mtime and ctime must be newer: a build can set mtime into the future, and a new hard link changes ctime. */
function savedAfter(folder: string, time: number, inner = ''): string | undefined {
  for (const item of readFolder(join(folder, inner))) {
    const path = join(inner, item.name);
    const stats = item.isDirectory() || path === '.git' ? undefined : entryAt(join(folder, path));
    const isLate = stats !== undefined && stats.mtimeMs > time && stats.ctimeMs > time;
    const late = item.isDirectory() ? savedAfter(folder, time, path) : isLate && path;
    if (late) return late;
  }
  return undefined;
}

// Nobody can have saved in a folder that cannot be entered.
function readFolder(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch (error) {
    if (systemErrorCode(error) === 'EACCES') return [];
    throw error;
  }
}
