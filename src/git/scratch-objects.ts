import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../system/environment.ts';
import { quotePath } from './commit-batch.ts';

const open = new Set<string>();

process.on('exit', () => {
  for (const folder of open) rmSync(folder, { recursive: true, force: true });
});

export interface Scratch {
  /** Git writes its objects to the scratch folder, and reads the repository's too. */
  env: Environment;
  remove(): void;
}

/** Gives `work` an environment in which the objects that git writes are thrown away afterwards. */
export async function withScratchObjects<Result>(
  commonDir: string,
  work: (env: Environment) => Promise<Result>,
  alsoReads: readonly string[] = [],
): Promise<Result> {
  const { env, remove } = openScratchObjects(commonDir, alsoReads);
  return work(env).finally(remove);
}

export function openScratchObjects(commonDir: string, alsoReads: readonly string[] = []): Scratch {
  const folder = mkdtempSync(join(tmpdir(), 'lwt-objects-'));
  open.add(folder);
  // The variable is a colon-separated list, which git lets us quote as in C.
  const alternate = [join(commonDir, 'objects'), ...alsoReads].map(quotePath).join(':');
  return {
    env: { GIT_OBJECT_DIRECTORY: folder, GIT_ALTERNATE_OBJECT_DIRECTORIES: alternate },
    remove() {
      open.delete(folder);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
