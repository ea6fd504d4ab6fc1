import { isTextList, recordFile } from './record-file.ts';
import { repositoryDataPath } from './repository-folder.ts';
import type { StoredFile } from './stored-file.ts';
import { readStored, updateStored } from './stored-file.ts';

const MOST_KEPT = 3000;

/** The versions of files that the user has marked as seen in a worktree. */
export function readSeen(commonDir: string, worktreeId: string): Set<string> {
  return new Set(readStored(file(commonDir))[worktreeId]);
}

/** The marks of worktrees that are not `existing` are dropped. */
export function setSeen(
  commonDir: string,
  worktreeId: string,
  version: string,
  isSeen: boolean,
  existing: readonly string[],
): Promise<void> {
  return updateStored(file(commonDir), (all) => {
    for (const id of Object.keys(all)) if (!existing.includes(id)) delete all[id];
    const others = (all[worktreeId] ?? []).filter((each) => each !== version);
    all[worktreeId] = (isSeen ? [...others, version] : others).slice(-MOST_KEPT);
  });
}

function file(commonDir: string): StoredFile<Record<string, string[]>> {
  return recordFile(repositoryDataPath(commonDir, 'seen.json'), isTextList);
}
