import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../system/environment.ts';

const open = new Set<string>();

process.on('exit', () => {
  for (const folder of open) rmSync(folder, { recursive: true, force: true });
});

/** Gives `work` an environment in which the objects that git writes are thrown away afterwards. */
export async function withScratchObjects<Result>(
  commonDir: string,
  work: (env: Environment) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'lwt-objects-'));
  open.add(folder);
  // The variable is a colon-separated list, which git lets us quote as in C.
  const alternate = `"${join(commonDir, 'objects').replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  try {
    return await work({ GIT_OBJECT_DIRECTORY: folder, GIT_ALTERNATE_OBJECT_DIRECTORIES: alternate });
  } finally {
    open.delete(folder);
    rmSync(folder, { recursive: true, force: true });
  }
}
