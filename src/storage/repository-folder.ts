import { rmSync } from 'node:fs';
import { join } from 'node:path';

/** A path in lwt's folder inside git's common folder. */
export function repositoryDataPath(commonDir: string, ...parts: string[]): string {
  return join(commonDir, 'lwt', ...parts);
}

/** All of it can be read again from git or the forge. */
export function clearCaches(commonDir: string): void {
  rmSync(repositoryDataPath(commonDir, 'cache'), { recursive: true, force: true });
}
