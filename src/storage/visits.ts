import { repositoryDataPath } from './repository-folder.ts';
import { readStored, type StoredFile, updateStoredOrWarn } from './stored-file.ts';

const MOST_REMEMBERED = 1000;

/** Ids of the worktrees that the user has stood in, most recent first. */
export function readVisits(commonDir: string): string[] {
  return readStored(file(commonDir));
}

export function recordVisits(commonDir: string, latestFirst: string[]): Promise<void> {
  return updateStoredOrWarn(file(commonDir), (visits) => {
    visits.splice(0, visits.length, ...[...new Set([...latestFirst, ...visits])].slice(0, MOST_REMEMBERED));
  });
}

function file(commonDir: string): StoredFile<string[]> {
  return {
    path: repositoryDataPath(commonDir, 'visits.json'),
    version: 1,
    empty: () => [],
    isValid: (data): data is string[] => Array.isArray(data) && data.every((id) => typeof id === 'string'),
  };
}
