import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import type { Environment } from '../system/environment.ts';
import { copyFile } from '../system/files.ts';
import { emptyTree } from './merge-in-memory.ts';
import { BOOKKEEPING_IDENTITY, gitRecords, gitText, NO_HOOKS, runGit } from './run.ts';

// Two ways to keep objects from `git gc`: commits get a ref, and what was never committed gets a pack
// in the trash, because `git push --mirror` sends every ref.

type Repository = { commonDir: string };

const MOST_PARENTS = 500;
const PSEUDO_REFS = ['ORIG_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'REBASE_HEAD', 'BISECT_HEAD'];

/** Keeps commits reachable from refs under `prefix`. Ids that are no commits of this repository are passed over. */
export async function pinCommits(
  repository: Repository,
  prefix: string,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  const commits = await gitRecords(
    repository,
    ['rev-list', '--no-walk', '--ignore-missing', '--stdin'],
    '\n',
    {
      input: `${[...new Set(ids)].join('\n')}\n`,
    },
  );
  while (commits.length > 0) {
    const [first = '', ...others] = commits.splice(0, MOST_PARENTS);
    const parents = [first, ...others].flatMap((parent) => ['-p', parent]);
    const args = ['commit-tree', '--no-gpg-sign', '-m', 'Kept by lwt for undo', ...parents];
    const anchor =
      others.length === 0
        ? first
        : await gitText(repository, [...args, await emptyTree(repository)], { env: BOOKKEEPING_IDENTITY });
    await runGit(repository, [...NO_HOOKS, 'update-ref', `${prefix}/${anchor.slice(0, 12)}`, anchor]);
  }
}

/** Packs what `revisions` select, as `git rev-list --objects` reads them. */
export async function packObjects(
  repository: Repository,
  folder: string,
  revisions: readonly string[],
  env?: Environment,
): Promise<void> {
  if (revisions.every((revision) => revision.startsWith('^'))) return;
  mkdirSync(folder, { recursive: true });
  const args = ['pack-objects', '--quiet', '--revs', '--non-empty', '--missing=allow-any', '--window=0'];
  await runGit(repository, [...args, join(folder, 'pack')], { input: `${revisions.join('\n')}\n`, env });
}

export function restorePackedObjects({ commonDir }: Repository, folder: string): void {
  const packs = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.idx')) : [];
  // Git finds a pack by its index, so that comes last.
  for (const name of packs.flatMap((index) => [index.replace(/idx$/, 'pack'), index]))
    copyFile(join(folder, name), join(commonDir, 'objects', 'pack', name));
}

export function blobsOf(entries: readonly string[]): string[] {
  return [...new Set(entries.flatMap((entry) => /^1[02]0\d+ (\w+)/.exec(entry)?.[1] ?? []))];
}

/** What git's folder for a worktree refers to: commits, and revisions that select its uncommitted content. */
export async function objectsUsedBy(
  adminDir: string,
  head: string | null,
): Promise<{ commits: string[]; uncommitted: string[] }> {
  const place = { commonDir: adminDir };
  const ask = (args: string[], input?: string): Promise<string[]> =>
    gitText(place, args, { input, accept: 'any' }).then(objectIdsIn);
  const resolve = (names: string[]): Promise<string[]> =>
    ask(['cat-file', '--batch-check=%(objectname)'], `${names.join('\n')}\n`);
  const [reflog, ownRefs, pseudoRefs, mergeStashes, staged] = await Promise.all([
    ask(['rev-list', '--walk-reflogs', 'HEAD', '--']),
    ask(['for-each-ref', '--format=%(objectname)', 'refs/bisect', 'refs/worktree', 'refs/rewritten']),
    resolve(PSEUDO_REFS),
    resolve(['MERGE_AUTOSTASH']),
    stagedObjects(adminDir),
  ]);
  const stashes = [...mergeStashes, ...idsInFiles(adminDir, /^rebase-\w+\/autostash$/)];
  const inState = idsInFiles(
    adminDir,
    /^(MERGE_HEAD|BISECT_LOG|(rebase-\w+|sequencer)\/(?!patch$|autostash$)[^/]+)$/,
  );
  const stashBases = stashes.map((stash) => `${stash}^`);
  return {
    commits: [...reflog, ...ownRefs, ...pseudoRefs, ...inState, ...stashBases],
    uncommitted: [
      ...staged,
      ...stashes,
      ...stashBases.map((base) => `^${base}`),
      ...(head ? [`^${head}^{tree}`] : []),
    ],
  };
}

export function objectIdsIn(text: string): string[] {
  return (text.match(/\b([0-9a-f]{64}|[0-9a-f]{40})\b/g) ?? []).filter((id) => !/^0+$/.test(id));
}

/** The index is not written to. */
async function stagedObjects(adminDir: string): Promise<string[]> {
  const copy = join(adminDir, `index.lwt-${process.pid}`);
  if (!existsSync(join(adminDir, 'index'))) return [];
  copyFileSync(join(adminDir, 'index'), copy);
  const [place, env] = [{ commonDir: adminDir }, { GIT_INDEX_FILE: copy }];
  // Files that are only intended to be added are in no tree, and their entries name the empty blob.
  const empty = await gitText(place, ['hash-object', '-w', '--stdin'], { input: '' });
  try {
    return [empty, await gitText(place, [...NO_HOOKS, 'write-tree', '--missing-ok'], { env })];
  } catch {
    // It has conflicts. If it is corrupt instead, nothing in it can be named, and this gives nothing.
    const entries = await gitRecords(place, ['ls-files', '--stage', '-v', '-z'], '\0', {
      env,
      accept: 'any',
    });
    return blobsOf(entries.filter((entry) => !/^s/i.test(entry)).map((entry) => entry.slice(2)));
  } finally {
    rmSync(copy, { force: true });
  }
}

function idsInFiles(adminDir: string, wanted: RegExp): string[] {
  const names = readdirSync(adminDir).flatMap((name) =>
    /^(rebase-\w+|sequencer)$/.test(name)
      ? readdirSync(join(adminDir, name)).map((inner) => `${name}/${inner}`)
      : name,
  );
  return names
    .filter((name) => wanted.test(name))
    .flatMap((name) => objectIdsIn(readTextIfPresent(join(adminDir, name)) ?? ''));
}
