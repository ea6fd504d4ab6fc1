import { recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import type { StoredFile } from './stored-file.ts';
import { readStored, updateStoredOrWarn } from './stored-file.ts';

/** For what lwt says, asks or imports only once in a repository. */
export type Topic = 'hooks-path' | 'env-files' | 'env-files-hint' | 'lazyworktree-history';

export function hasHappened(commonDir: string, topic: Topic): boolean {
  return readStored(file(commonDir))[topic] === true;
}

export function noteHappened(commonDir: string, topic: Topic): Promise<void> {
  return updateStoredOrWarn(file(commonDir), (all) => {
    all[topic] = true;
  });
}

function file(commonDir: string): StoredFile<Record<string, boolean>> {
  return recordFile(repositoryDataPath(commonDir, 'once.json'), (value) => typeof value === 'boolean');
}
