import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readTextIfPresent, resolveFrom } from '../base/paths.ts';
import { gitRecords } from './run.ts';

export type GitOperation = 'rebasing' | 'merging' | 'cherry-picking' | 'reverting' | 'bisecting' | 'applying';

/** What only git's folder for a worktree knows. */
export interface AdminState {
  /** Empty when locked without a reason, null when not locked. */
  lockReason: string | null;
  operation: GitOperation | null;
  /** How far a rebase has come: `1/2`. */
  progress?: string;
  /** The branch that a rebase or bisect will return to. */
  heldBranch: string | null;
}

/** Git's folder for each linked worktree, by the path that it records. */
export function adminFoldersByPath(commonDir: string): Map<string, string[]> {
  const root = join(commonDir, 'worktrees');
  const folders = new Map<string, string[]>();
  for (const id of listFolder(root)) {
    const adminDir = `${root}/${id}`;
    const pointer = readTextIfPresent(`${adminDir}/gitdir`);
    if (!pointer) continue;
    const path = dirname(resolveFrom(adminDir, pointer));
    folders.set(path, [...(folders.get(path) ?? []), adminDir]);
  }
  return folders;
}

export function readAdminState(adminDir: string): AdminState {
  const names = new Set(listFolder(adminDir));
  const read = (name: string): string | undefined =>
    names.has(name.split('/')[0] ?? name) ? readTextIfPresent(join(adminDir, name)) : undefined;
  const rebased = read('rebase-merge/head-name') ?? read('rebase-apply/head-name');
  const bisected = read('BISECT_START');
  const heldByRebase = /^refs\/heads\/(.+)$/.exec(rebased ?? '')?.[1];
  const heldByBisect = bisected && !/^[0-9a-f]{40,}$/.test(bisected) ? bisected : undefined;
  const [done, total] = names.has('rebase-merge')
    ? [read('rebase-merge/msgnum'), read('rebase-merge/end')]
    : [read('rebase-apply/next'), read('rebase-apply/last')];
  return {
    progress: done && total ? `${done}/${total}` : undefined,
    lockReason: read('locked') ?? null,
    operation: operationInProgress(adminDir, names),
    heldBranch: heldByRebase ?? heldByBisect ?? null,
  };
}

/** The commit that a rebase in progress is going onto, or that a merge is bringing in. */
export function operationTarget(adminDir: string): string | undefined {
  return ['rebase-merge/onto', 'rebase-apply/onto', 'MERGE_HEAD']
    .map((name) => readTextIfPresent(join(adminDir, name)))
    .find(Boolean);
}

/** The branch that the repository's own HEAD names. With reftable the file does not say, so an earlier answer stands in. */
export function headBranch({
  commonDir,
  headAtOpening,
}: {
  commonDir: string;
  headAtOpening?: string;
}): string | undefined {
  const head = headAtOpening ?? readTextIfPresent(join(commonDir, 'HEAD'))?.replace(/^ref: /, '');
  return /^refs\/heads\/(.+)$/.exec(head ?? '')?.[1];
}

export function usesReftable(commonDir: string): boolean {
  return existsSync(join(commonDir, 'reftable'));
}

/** With reftable a single cherry-pick or revert in progress is only a ref. The message for its commit gives it away. */
export async function readPickInProgress(adminDir: string): Promise<GitOperation | null> {
  if (!existsSync(join(adminDir, 'MERGE_MSG'))) return null;
  const input = 'CHERRY_PICK_HEAD\nREVERT_HEAD\n';
  const answers = await gitRecords({ commonDir: adminDir }, ['cat-file', '--batch-check'], '\n', {
    input,
    accept: 'any',
  });
  const [isPicking, isReverting] = answers.map((answer) => answer.includes(' commit '));
  return isPicking ? 'cherry-picking' : isReverting ? 'reverting' : null;
}

function operationInProgress(adminDir: string, names: Set<string>): GitOperation | null {
  if (names.has('rebase-merge')) return 'rebasing';
  if (names.has('rebase-apply'))
    return existsSync(join(adminDir, 'rebase-apply/applying')) ? 'applying' : 'rebasing';
  if (names.has('MERGE_HEAD')) return 'merging';
  if (names.has('CHERRY_PICK_HEAD')) return 'cherry-picking';
  if (names.has('REVERT_HEAD')) return 'reverting';
  if (names.has('sequencer')) {
    return readTextIfPresent(join(adminDir, 'sequencer/todo'))?.startsWith('revert')
      ? 'reverting'
      : 'cherry-picking';
  }
  return names.has('BISECT_LOG') ? 'bisecting' : null;
}

// Another process may remove a worktree between two reads.
function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The commits that a rebase, cherry-pick or revert in progress has still to apply. */
export function commitsToCome(adminDir: string): string[] {
  return ['rebase-merge/git-rebase-todo', 'sequencer/todo']
    .flatMap((name) => [
      ...(readTextIfPresent(join(adminDir, name)) ?? '').matchAll(/^\w+ (?:-[cC] )?([0-9a-f]{4,})\b/gm),
    ])
    .map(([, commit = '']) => commit);
}

/** The branch that `refs/remotes/REMOTE/HEAD` names. Undefined with reftable, where that is no file. */
export function announcedBranch(commonDir: string, remote: string): string | undefined {
  const prefix = `ref: refs/remotes/${remote}/`;
  const head = readTextIfPresent(join(commonDir, 'refs/remotes', remote, 'HEAD'));
  return head?.startsWith(prefix) ? head.slice(prefix.length).trimEnd() : undefined;
}
