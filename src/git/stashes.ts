import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../system/environment.ts';
import { usesReftable } from './admin-folders.ts';
import { emptyTree, mergeWithBase } from './merge-in-memory.ts';
import type { GitPlace } from './run.ts';
import { BOOKKEEPING_IDENTITY, gitRecords, gitText, runGit } from './run.ts';
import { snapshotTree } from './snapshot.ts';
import type { Worktree } from './worktrees.ts';
import { branchOf } from './worktrees.ts';
export interface Stash {
  commit: string;
  /** As `git stash list` shows it: `On feat: half done`. */
  message: string;
  /** The branch that was checked out when it was made, by its name of today. */
  branch: string | undefined;
  /** In seconds since 1970. */
  time: number;
}

/** Newest first. */
export async function listStashes(place: { commonDir: string }): Promise<Stash[]> {
  if (!usesReftable(place.commonDir) && !existsSync(join(place.commonDir, 'logs/refs/stash'))) return [];
  const args = [
    'log',
    '--walk-reflogs',
    '-z',
    '--no-show-signature',
    '--format=%H %ct %gs',
    'refs/stash',
    '--',
  ];
  const records = await gitRecords(place, args, '\0', { accept: [128] });
  const renames = records.length > 0 ? await readRenames(place) : [];
  return records.map((record) => {
    const [, commit = '', time, message = ''] = /^(\S+) (\d+) (.*)/s.exec(record) ?? [];
    const made = /^(?:WIP on|On) ([^ :]+):/.exec(message)?.[1];
    const renamed = renames.findLast(({ from, at }) => from === made && at >= Number(time));
    return { commit, message, time: Number(time), branch: renamed?.branch ?? made };
  });
}

/** The names that today's branches once had, newest first. */
async function readRenames(place: GitPlace): Promise<{ branch: string; from: string; at: number }[]> {
  const args = [
    'log',
    '--walk-reflogs',
    '--branches',
    '--grep-reflog=^Branch: renamed ',
    '--no-show-signature',
    '--date=unix',
    '--format=%gD %gs',
    '--',
  ];
  return (await gitRecords(place, args, '\n', { accept: [128] })).flatMap((line) => {
    const [, branch, at, from] =
      /^(?:refs\/heads\/)?(\S+)@\{(\d+)\} Branch: renamed refs\/heads\/(\S+) to /.exec(line) ?? [];
    return branch && from ? { branch, from, at: Number(at) } : [];
  });
}

/** Makes the commits that `git stash push --include-untracked` would, and changes neither files nor the list. */
export async function createStash(
  worktree: Worktree,
  commonDir: string,
  paths: { tracked: string[]; untracked: string[] },
  message: string,
): Promise<string> {
  const objects = { GIT_OBJECT_DIRECTORY: join(commonDir, 'objects') };
  const head = worktree.head ?? 'HEAD';
  const hasIdentity =
    (await runGit(worktree, ['var', 'GIT_COMMITTER_IDENT'], { accept: 'any' })).exitCode === 0;
  const commit = (tree: string, text: string, parents: string[]): Promise<string> =>
    gitText(worktree, ['commit-tree', '--no-gpg-sign', ...parents.flatMap((id) => ['-p', id]), tree], {
      input: text,
      env: hasIdentity ? {} : BOOKKEEPING_IDENTITY,
    });
  const parents = [head, await commit(await snapshotTree(worktree, [], objects), 'index', [head])];
  if (paths.untracked.length > 0)
    parents.push(
      await commit(
        await snapshotTree(worktree, paths.untracked, objects, await emptyTree(worktree)),
        'untracked files',
        [],
      ),
    );
  return commit(await snapshotTree(worktree, paths.tracked, objects), message, parents);
}

/** The commit that a stash was made on, and a tree with its changes and its untracked files. */
export async function stashContent(
  place: GitPlace,
  commit: string,
  env: Environment,
): Promise<{ base: string; tree: string }> {
  const [base = '', , untracked] = await gitRecords(place, ['rev-parse', `${commit}^@`], '\n');
  if (!untracked) return { base, tree: commit };
  return {
    base,
    tree: (await mergeWithBase(place, await emptyTree(place), commit, untracked, { env })).tree,
  };
}

export async function storeStash(
  worktree: GitPlace,
  { commit, message }: Pick<Stash, 'commit' | 'message'>,
): Promise<void> {
  await runGit(worktree, ['update-ref', '--create-reflog', '-m', message, 'refs/stash', commit]);
}

/** Git drops a stash by its position, which another program's new stash can shift. One that is hit by mistake is put back. */
export async function dropStash(
  repository: { commonDir: string },
  worktree: GitPlace,
  commit: string,
): Promise<void> {
  const before = await listStashes(repository);
  const position = before.findIndex((each) => each.commit === commit);
  if (position === -1) return;
  const dropped =
    /\(([0-9a-f]{40,})\)/.exec(await gitText(worktree, ['stash', 'drop', `stash@{${position}}`]))?.[1] ??
    commit;
  if (dropped === commit) return;
  await storeStash(worktree, {
    commit: dropped,
    message: await gitText(worktree, ['log', '-1', '--no-show-signature', '--format=%s', dropped, '--']),
  });
  return dropStash(repository, worktree, commit);
}

export function stashesOf(stashes: readonly Stash[], worktree: Worktree): Stash[] {
  return stashes.filter(({ branch }) => branch !== undefined && branch === branchOf(worktree));
}
