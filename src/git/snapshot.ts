import { copyFileSync, existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../system/environment.ts';
import { nulSeparated, readIndexState } from './index-entries.ts';
import { gitText, runGit } from './run.ts';
import { applyToIndex } from './staging.ts';
import type { Worktree } from './worktrees.ts';

const QUICK = ['-c', 'core.splitIndex=false', '-c', 'core.looseCompression=0', '-c', 'core.safecrlf=false'];

let serial = 0;

/**
 * The tree of a worktree's index with the files at `paths` as they are on disk. It is built in a copy of
 * the index, and its objects go where `scratch` says, so the worktree and the repository are untouched.
 */
export function snapshotTree(
  worktree: Worktree,
  paths: readonly string[],
  scratch: Environment,
  startsFrom?: string,
): Promise<string> {
  return withScratchIndex(scratch, async (env, index) => {
    const original = join(worktree.adminDir, 'index');
    if (startsFrom) await runGit(worktree, [...QUICK, 'read-tree', startsFrom], { env });
    else if (existsSync(original)) {
      copyFileSync(original, index);
      // Git trusts a file's recorded size and time only if the index is clearly newer than the file.
      const written = statSync(original).mtimeMs / 1000 - 1;
      utimesSync(index, written, written);
    }
    const input = nulSeparated(paths.filter((path) => !/\/$|\ufffd/.test(path)));
    await runGit(worktree, [...QUICK, 'update-index', '--add', '--remove', '--replace', '-z', '--stdin'], {
      env,
      input,
    });
    return gitText(worktree, [...QUICK, 'write-tree'], { env });
  });
}

/** Writes a tree's version of some files into `folder`, through the worktree's filters. */
export function writeFilesFromTree(
  worktree: Worktree,
  tree: string,
  paths: readonly string[],
  folder: string,
  scratch: Environment,
): Promise<void> {
  return withScratchIndex(scratch, async (env) => {
    await runGit(worktree, [...QUICK, 'read-tree', tree], { env });
    await runGit(worktree, ['checkout-index', `--prefix=${folder}/`, '-z', '--stdin'], {
      env,
      input: nulSeparated(paths),
    });
  });
}

/** Writes into `folder` what a patch would make of one of the worktree's files, through its filters. */
export function writePatchedFile(
  worktree: Worktree,
  path: string,
  patch: Buffer,
  folder: string,
  scratch: Environment,
): Promise<void> {
  return withScratchIndex(scratch, async (env) => {
    // Whether git converts a file's line endings can depend on what is staged.
    const { entries } = await readIndexState(worktree, [path]);
    await runGit(worktree, [...QUICK, 'update-index', '-z', '--index-info'], {
      env,
      input: nulSeparated(entries),
    });
    await runGit(worktree, [...QUICK, 'update-index', '--add', '-z', '--stdin'], {
      env,
      input: nulSeparated([path]),
    });
    await applyToIndex(worktree, patch, env);
    await runGit(worktree, ['checkout-index', `--prefix=${folder}/`, '--all'], { env });
  });
}

async function withScratchIndex<Result>(
  scratch: Environment,
  work: (env: Environment, index: string) => Promise<Result>,
): Promise<Result> {
  const index = join(scratch.GIT_OBJECT_DIRECTORY ?? '', `index-${process.pid}-${serial++}`);
  try {
    return await work({ ...scratch, GIT_INDEX_FILE: index }, index);
  } finally {
    rmSync(index, { force: true });
  }
}
