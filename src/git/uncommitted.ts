import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { entryAt, fingerprint, liesPlainlyIn } from '../system/files.ts';
import { concealedEdits } from './hidden-work.ts';
import { declaredSubmodules } from './links.ts';
import { type GitOptions, runGit } from './run.ts';
import { parseStatus, STATUS_ARGS, touchedPaths } from './status.ts';

/** The path and fingerprint of each changed, untracked or quietly edited file. */
export type UncommittedWork = [path: string, fingerprint: string][];

const STATUS_TIMEOUT_MS = 30_000;

/** For a folder that has just been moved: neither its submodules nor a file monitor know of that. */
interface Moved {
  from: string;
  gitDir: string;
}

/** Includes what is uncommitted inside submodules and nested repositories. */
export async function readUncommitted(path: string, moved?: Moved): Promise<UncommittedWork> {
  const options: GitOptions = {
    timeoutMs: STATUS_TIMEOUT_MS,
    env: moved ? { GIT_DIR: moved.gitDir, GIT_WORK_TREE: path } : {},
  };
  const args = moved
    ? ['-c', 'core.fsmonitor=', '-c', 'core.untrackedCache=false', ...STATUS_ARGS, '--ignore-submodules=all']
    : STATUS_ARGS;
  const [{ stdout }, concealed, submodules] = await Promise.all([
    runGit({ path }, args, options),
    concealedEdits(path, options),
    declaredSubmodules(path),
  ]);
  const files = [...touchedPaths(parseStatus(stdout).files), ...concealed];
  const work: UncommittedWork = files.map((file) => [file, fingerprint(path, file)]);
  const folders = [...files.map((file) => file.replace(/\/$/, '')), ...submodules.map(([, inner]) => inner)];
  for (const inner of new Set(folders))
    for (const [file, content] of await readInner(path, inner, moved))
      work.push([`${inner}/${file}`, content]);
  return work;
}

async function readInner(root: string, inner: string, moved: Moved | undefined): Promise<UncommittedWork> {
  const [folder, from] = [join(root, inner), join(moved?.from ?? root, inner)];
  const link = liesPlainlyIn(root, `${inner}/.git`) ? entryAt(join(folder, '.git')) : undefined;
  if (!link) return [];
  if (!moved || link.isDirectory()) return readUncommitted(folder);
  const gitDir = resolve(
    from,
    readFileSync(join(folder, '.git'), 'utf8')
      .replace(/^gitdir: /, '')
      .trim(),
  );
  return readUncommitted(folder, { from, gitDir });
}

/** The paths of `now` that `known` lacks, or has with other content. */
export function newerThan(known: UncommittedWork, now: UncommittedWork): string[] {
  const seen = new Map(known);
  return now.filter(([path, content]) => seen.get(path) !== content).map(([path]) => path);
}
