import { rmSync } from 'node:fs';
import { writeAtomically } from './atomic-write.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { readStored, requireWritable, type StoredFile } from './stored-file.ts';

// A marker names the journal entry that is being worked on, so that a start can check for a crash with one read.

export function journalFolder(commonDir: string): string {
  return repositoryDataPath(commonDir, 'journal');
}

export function unfinishedId(commonDir: string): string | undefined {
  return readStored(file(commonDir));
}

/** Refuses when a newer lwt has left an operation unfinished. */
export function requireOwnMarker(commonDir: string): void {
  requireWritable(file(commonDir));
}

export function markUnfinished(commonDir: string, id: string | undefined): void {
  const { path, version } = file(commonDir);
  if (id === undefined) rmSync(path, { force: true });
  else writeAtomically(path, JSON.stringify({ version, data: id }));
}

function file(commonDir: string): StoredFile<string | undefined> {
  return {
    path: `${journalFolder(commonDir)}/unfinished.json`,
    version: 1,
    empty: () => undefined,
    isValid: (data): data is string => typeof data === 'string' && /^\d+$/.test(data),
  };
}
