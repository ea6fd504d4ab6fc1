import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';

/** What `lwt status` last found, for prompts. It is disposable. */
export interface CachedStatus {
  at: number;
  fields: Record<string, string>;
}

const schema = v.object({
  at: v.number(),
  head: v.string(),
  fields: v.record(v.string(), v.string()),
});

/** Undefined also when the worktree has another branch by now. */
export function readCachedStatus(adminDir: string): CachedStatus | undefined {
  try {
    const cached: unknown = JSON.parse(readTextIfPresent(pathIn(adminDir)) ?? 'null');
    return v.is(schema, cached) && cached.head === headStamp(adminDir) ? cached : undefined;
  } catch (error) {
    debug(error);
    return undefined;
  }
}

/** Not flushed to disk, which a prompt would have to wait for. */
export function writeCachedStatus(adminDir: string, status: CachedStatus): void {
  const draft = `${pathIn(adminDir)}.${process.pid}`;
  try {
    writeFileSync(draft, JSON.stringify({ ...status, head: headStamp(adminDir) }));
    renameSync(draft, pathIn(adminDir));
  } catch (error) {
    debug(error);
  }
}

function headStamp(adminDir: string): string {
  return ['HEAD', 'reftable/tables.list'].map((file) => readTextIfPresent(join(adminDir, file))).join();
}

function pathIn(adminDir: string): string {
  return join(adminDir, 'lwt-status.json');
}
