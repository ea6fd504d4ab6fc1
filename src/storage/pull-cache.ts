import * as v from 'valibot';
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

const textOrNull = v.nullish(v.string());
const cacheSchema = v.object({
  fetchedAt: v.number(),
  sigil: v.string(),
  pulls: v.record(
    v.string(),
    v.object({
      number: v.number(),
      ...v.entriesFromList(['url', 'headBranch', 'headCommit', 'headProject', 'baseBranch'], textOrNull),
      state: v.picklist(['draft', 'open', 'merged', 'closed', 'unknown']),
      review: v.nullable(v.picklist(['approved', 'changes_requested', 'review_required'])),
      ci: v.nullable(
        v.picklist(['passed', 'failed', 'blocked', 'pending', 'skipped', 'cancelled', 'unknown']),
      ),
      title: v.string(),
    }),
  ),
});

export function readPullCache<Pull>(commonDir: string): PullCache<Pull> {
  const { version, data } = readEnvelope(commonDir);
  const known =
    version === VERSION && v.is(cacheSchema, data) ? data : { fetchedAt: 0, sigil: '#', pulls: {} };
  // Without a prototype, as a branch may be named `constructor`.
  return { ...known, pulls: Object.assign(Object.create(null), known.pulls) };
}

export function writePullCache<Pull>(commonDir: string, data: PullCache<Pull>): void {
  if (Number(readEnvelope(commonDir).version) > VERSION) return;
  try {
    writeAtomically(path(commonDir), JSON.stringify({ version: VERSION, data }));
  } catch (error) {
    debug(error);
  }
}

function readEnvelope(commonDir: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readTextIfPresent(path(commonDir)) ?? '{}') };
  } catch (error) {
    debug(error);
    return {};
  }
}

function path(commonDir: string): string {
  return repositoryDataPath(commonDir, 'cache', 'pull-requests.json');
}
