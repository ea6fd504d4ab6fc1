import { constants, promises as fs } from 'node:fs';
import { dirname, join } from 'node:path';
import { entryAt } from './files.ts';
import { capture } from './process.ts';

/** Below this, copying the bytes is quicker than starting a program. */
const WORTH_CLONING = 1_000_000;
const FILES_PER_CALL = 200;

/** Copies files that are absent from `target`, sharing their blocks where the filesystem can. Their folders exist. */
export async function cloneFiles(paths: readonly string[], source: string, target: string): Promise<void> {
  // Node cannot clone on macOS, where `cp -c` does. Whatever that leaves out is copied below.
  if (process.platform === 'darwin') await cloneWithCp(paths, source, target);
  for (const path of paths)
    if (!entryAt(join(target, path)))
      await fs.copyFile(
        join(source, path),
        join(target, path),
        constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL,
      );
}

async function cloneWithCp(paths: readonly string[], source: string, target: string): Promise<void> {
  const byFolder = new Map<string, string[]>();
  for (const path of paths) {
    if (!byFolder.has(dirname(path))) byFolder.set(dirname(path), []);
    byFolder.get(dirname(path))?.push(join(source, path));
  }
  for (const [folder, files] of byFolder) {
    if (files.reduce((sum, file) => sum + (entryAt(file)?.size ?? 0), 0) < WORTH_CLONING) continue;
    while (files.length > 0)
      await capture(['cp', '-c', '-n', ...files.splice(0, FILES_PER_CALL), `${join(target, folder)}/`]);
  }
}
