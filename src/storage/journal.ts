import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from './atomic-write.ts';
import {
  entrySchema,
  fromStoredEntry,
  JOURNAL_VERSION,
  type JournalEntry,
  type StoredEntry,
  type TrashStep,
  toStoredEntry,
  trashStepSchema,
} from './journal-format.ts';
import { journalFolder, markUnfinished, unfinishedId } from './journal-marker.ts';
import { fromVersion1 } from './journal-migration.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { readStored } from './stored-file.ts';

// Only the holder of the operation lock writes here.

/** The kind of an entry that stands in for one whose file is damaged or gone. */
export const DAMAGED = 'damaged';

/** The kind of an entry that settles a conflict of a rebase, merge, cherry-pick or revert that has stopped. */
export const SETTLE = 'settle';
/** The same with nothing in progress, as after `git stash pop`. */
export const RESOLVE = 'resolve';

/** Newest first. An id whose entry is damaged, or has left only its trash, is still listed. */
export function journalIds(commonDir: string): string[] {
  const names = [journalFolder(commonDir), repositoryDataPath(commonDir, 'trash')].flatMap(namesIn);
  const ids = names.flatMap((name) => /^(\d+)($|\.json$|\.json\.damaged)/.exec(name)?.[1] ?? []);
  return [...new Set(ids)].sort((a, b) => Number(b) - Number(a));
}

/** Undefined when it is gone, or from a newer lwt. */
export function readEntry(commonDir: string, id: string): JournalEntry | undefined {
  const path = entryPath(commonDir, id);
  const stored = readStored<StoredEntry | undefined>({
    path,
    version: JOURNAL_VERSION,
    empty: () => undefined,
    migrate: (data) => fromVersion1(data, statSync(path).mtimeMs),
    isValid: (data): data is StoredEntry => v.is(entrySchema, data) && data.id === id,
  });
  const entry = stored && fromStoredEntry(stored);
  return (
    entry ?? (!existsSync(path) && journalIds(commonDir).includes(id) ? standIn(commonDir, id) : undefined)
  );
}

/** Newest first. */
export function readJournal(commonDir: string): JournalEntry[] {
  return journalIds(commonDir).flatMap((id) => readEntry(commonDir, id) ?? []);
}

/** The sync that waits on a conflict. Only entries that mention one are parsed, as the screen asks often. */
export function pausedEntry(commonDir: string): JournalEntry | undefined {
  return journalIds(commonDir)
    .filter((id) => /"state":\s*"paused"/.test(readTextIfPresent(entryPath(commonDir, id)) ?? ''))
    .map((id) => readEntry(commonDir, id))
    .find((entry) => entry?.state === 'paused');
}

export function newEntry(commonDir: string, kind: string, title: string): JournalEntry {
  const id = String(Math.max(Date.now(), Number(journalIds(commonDir)[0] ?? 0) + 1));
  return {
    id,
    kind,
    title,
    state: 'running',
    steps: [],
    leftovers: [],
    notReversible: [],
    changedAt: Date.now(),
  };
}

export function isUnfinished({ state }: JournalEntry): boolean {
  return state === 'running' || state === 'undoing' || state === 'redoing';
}

export function saveEntry(commonDir: string, entry: JournalEntry): void {
  const isMarked = unfinishedId(commonDir) === entry.id;
  if (isUnfinished(entry) && !isMarked) markUnfinished(commonDir, entry.id);
  const stored = JSON.stringify({ version: JOURNAL_VERSION, data: toStoredEntry(entry) });
  writeAtomically(entryPath(commonDir, entry.id), `${stored}\n`);
  if (!isUnfinished(entry) && isMarked) markUnfinished(commonDir, undefined);
}

export function deleteEntry(commonDir: string, id: string): void {
  rmSync(entryPath(commonDir, id), { force: true });
}

/** A copy of a trash step, kept with the worktree itself, so that it can be restored without the journal. */
export function trashLabelPath(commonDir: string, place: string): string {
  return repositoryDataPath(commonDir, place, 'worktree.json');
}

export function writeTrashLabel(commonDir: string, step: TrashStep): void {
  writeAtomically(
    trashLabelPath(commonDir, step.place),
    JSON.stringify({ version: JOURNAL_VERSION, data: step }),
  );
}

function standIn(commonDir: string, id: string): JournalEntry {
  const leftovers = namesIn(repositoryDataPath(commonDir, 'trash', id)).flatMap(
    (name) =>
      readStored<TrashStep | undefined>({
        path: trashLabelPath(commonDir, `trash/${id}/${name}`),
        version: JOURNAL_VERSION,
        empty: () => undefined,
        isValid: (data) => v.is(trashStepSchema, data),
      }) ?? [],
  );
  const title = 'an operation whose record is damaged';
  return {
    id,
    kind: DAMAGED,
    title,
    state: 'abandoned',
    steps: [],
    leftovers,
    notReversible: [],
    changedAt: Number(id),
  };
}

function namesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
}

function entryPath(commonDir: string, id: string): string {
  return `${journalFolder(commonDir)}/${id}.json`;
}
