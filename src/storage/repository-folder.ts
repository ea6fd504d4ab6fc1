import { join } from 'node:path';

/** A path in lwt's folder inside git's common folder. */
export function repositoryDataPath(commonDir: string, ...parts: string[]): string {
  return join(commonDir, 'lwt', ...parts);
}
