import { existsSync } from 'node:fs';
import { recordFile, userStatePath } from './record-file.ts';
import { readStored, type StoredFile, updateStoredOrWarn } from './stored-file.ts';

/** The repository that keeps its worktrees in `folder`, if it still exists. */
export function claimantOf(folder: string): string | undefined {
  const commonDir = readStored(file())[folder];
  return commonDir && existsSync(commonDir) ? commonDir : undefined;
}

/** The first living claim stands. */
export function claimFolder(folder: string, commonDir: string): Promise<void> {
  return updateStoredOrWarn(file(), (claims) => {
    if (!existsSync(claims[folder] ?? '')) claims[folder] = commonDir;
  });
}

function file(): StoredFile<Record<string, string>> {
  return recordFile(userStatePath('folders.json'), (commonDir) => typeof commonDir === 'string');
}
