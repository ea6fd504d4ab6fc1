import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from './atomic-write.ts';
import { repositoryDataPath } from './repository-folder.ts';

/** What the forge last said. It is disposable, so damage only means asking again. */
export interface PullCache<Pull> {
  /** Milliseconds since 1970; 0 for never. */
  fetchedAt: number;
  sigil: string;
  /** By local branch. */
  pulls: Record<string, Pull>;
}

const VERSION = 1;

export function readPullCache<Pull>(commonDir: string): PullCache<Pull> {
  try {
    const { version, data } = JSON.parse(readTextIfPresent(path(commonDir)) ?? '{}') as {
      version?: number;
      data?: PullCache<Pull>;
    };
    // Without a prototype, as a branch may be named `constructor`.
    if (version === VERSION && data?.pulls)
      return { ...data, pulls: Object.assign(Object.create(null), data.pulls) };
  } catch (error) {
    debug(error);
  }
  return { fetchedAt: 0, sigil: '#', pulls: Object.create(null) };
}

export function writePullCache<Pull>(commonDir: string, data: PullCache<Pull>): void {
  try {
    writeAtomically(path(commonDir), JSON.stringify({ version: VERSION, data }));
  } catch (error) {
    debug(error);
  }
}

function path(commonDir: string): string {
  return repositoryDataPath(commonDir, 'cache', 'pull-requests.json');
}
