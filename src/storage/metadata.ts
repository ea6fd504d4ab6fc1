import { recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import { isRecord, readStored, type StoredFile, updateStored } from './stored-file.ts';

/** What lwt knows about a worktree that git does not. */
export interface Metadata {
  index?: number;
  description?: string;
  tags?: string[];
  icon?: string;
  /** `#rrggbb`, a name or an index, as the user gave it. */
  color?: string;
  isBold?: boolean;
  /** Markdown. */
  note?: string;
  /** A commit message that was written but not committed. */
  commitDraft?: string;
  /** The branch that lwt made for it, and where that started. */
  created?: { branch: string; commit: string };
  /** On the main checkout: the id of the worktree that it last swapped branches with. */
  swappedWith?: string;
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
