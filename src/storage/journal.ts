import { existsSync, readdirSync, rmSync } from 'node:fs';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from './atomic-write.ts';
import type { JournalEntry } from './journal-format.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { isRecord, readStored } from './stored-file.ts';

const VERSION = 1;

// Only the holder of the operation lock writes here.

/** Newest first. */
export function journalIds(commonDir: string): string[] {
  const folder = repositoryDataPath(commonDir, 'journal');
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.flatMap((name) => /^(\d+)\.json$/.exec(name)?.[1] ?? []).sort((a, b) => Number(b) - Number(a));
}

/** Undefined when it is gone, damaged or from a newer lwt. */
export function readEntry(commonDir: string, id: string): JournalEntry | undefined {
  const isValid = (data: unknown): data is JournalEntry =>
    isRecord(data) && data.id === id && [data.steps, data.leftovers, data.lasting].every(Array.isArray);
  return readStored<JournalEntry | undefined>({
    path: entryPath(commonDir, id),
    version: VERSION,
    empty: () => undefined,
    isValid,
  });
}

export function readJournal(commonDir: string): JournalEntry[] {
  return journalIds(commonDir).flatMap((id) => readEntry(commonDir, id) ?? []);
}

export function newEntry(commonDir: string, kind: string, title: string): JournalEntry {
  const id = String(Math.max(Date.now(), Number(journalIds(commonDir)[0] ?? 0) + 1));
  return { id, kind, title, state: 'running', steps: [], leftovers: [], lasting: [] };
}

/** A marker names the entry that is being worked on, so that a start can check for a crash with one read. */
export function saveEntry(commonDir: string, entry: JournalEntry): void {
  const isUnfinished = entry.state === 'running' || entry.state === 'undoing';
  if (isUnfinished && unfinishedId(commonDir) !== entry.id)
    writeAtomically(markerPath(commonDir), JSON.stringify({ version: VERSION, data: entry.id }));
  writeAtomically(entryPath(commonDir, entry.id), `${JSON.stringify({ version: VERSION, data: entry })}\n`);
  if (!isUnfinished && unfinishedId(commonDir) === entry.id) clearUnfinished(commonDir);
}

export function deleteEntry(commonDir: string, id: string): void {
  rmSync(entryPath(commonDir, id), { force: true });
}

export function unfinishedId(commonDir: string): string | undefined {
  return /"data":"(\d+)"/.exec(readTextIfPresent(markerPath(commonDir)) ?? '')?.[1];
}

export function clearUnfinished(commonDir: string): void {
  rmSync(markerPath(commonDir), { force: true });
}

function entryPath(commonDir: string, id: string): string {
  return repositoryDataPath(commonDir, 'journal', `${id}.json`);
}

function markerPath(commonDir: string): string {
  return repositoryDataPath(commonDir, 'journal', 'unfinished.json');
}
