import { fingerprint } from '../system/files.ts';
import { concealedEdits } from './hidden-work.ts';
import { type GitOptions, runGit } from './run.ts';
import { parseStatus, STATUS_ARGS, touchedPaths } from './status.ts';

/** The path and fingerprint of each changed, untracked or quietly edited file. */
export type UncommittedWork = [path: string, fingerprint: string][];

const STATUS_TIMEOUT_MS = 30_000;

/** With `gitDir`, for a folder that has just been moved: neither its submodules nor a file monitor know of that. */
export async function readUncommitted(path: string, gitDir?: string): Promise<UncommittedWork> {
  const options: GitOptions = {
    timeoutMs: STATUS_TIMEOUT_MS,
    env: gitDir ? { GIT_DIR: gitDir, GIT_WORK_TREE: path } : {},
  };
  const args = gitDir
    ? ['-c', 'core.fsmonitor=', '-c', 'core.untrackedCache=false', ...STATUS_ARGS, '--ignore-submodules=all']
    : STATUS_ARGS;
  const [{ stdout }, concealed] = await Promise.all([
    runGit({ path }, args, options),
    concealedEdits(path, options),
  ]);
  return [...touchedPaths(parseStatus(stdout).files), ...concealed].map((file) => [
    file,
    fingerprint(path, file),
  ]);
}

/** The paths of `now` that `known` lacks, or has with other content. */
export function newerThan(known: UncommittedWork, now: UncommittedWork): string[] {
  const seen = new Map(known);
  return now.filter(([path, content]) => seen.get(path) !== content).map(([path]) => path);
}
