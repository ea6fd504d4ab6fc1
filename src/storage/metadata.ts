import { recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { isRecord, readStored, type StoredFile, updateStored } from './stored-file.ts';

/** What lwt knows about a worktree that git does not. */
export interface Metadata {
  index?: number;
}

/** By worktree id. */
export type AllMetadata = Record<string, Metadata>;

export function readMetadata(commonDir: string): AllMetadata {
  return readStored(file(commonDir));
}

export function updateMetadata<Result>(
  commonDir: string,
  change: (all: AllMetadata) => Result,
): Promise<Result> {
  return updateStored(file(commonDir), change);
}

function file(commonDir: string): StoredFile<AllMetadata> {
  return recordFile(repositoryDataPath(commonDir, 'worktrees.json'), isRecord);
}
