import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { memoizeByObject } from '../base/memoize.ts';
import { isInside, realPath } from '../base/paths.ts';
import {
  type AdminState,
  adminFoldersByPath,
  readAdminState,
  readPickInProgress,
  usesReftable,
} from './admin-folders.ts';
import type { GitFolders } from './pointers.ts';
import { pointerTarget } from './pointers.ts';
import { needsGitDir } from './run.ts';
import { isTemporaryWorktree } from './temporary-worktree.ts';
import { listWorktreeEntries, type WorktreeEntry } from './worktree-list.ts';

export interface Worktree extends AdminState {
  /** The name of git's record of it, which outlives moves and branch changes. */
  id: string;
  /** Its folder's name. */
  name: string;
  /** The name, with as many parent folders as it takes to tell it from the others. */
  label: string;
  path: string;
  adminDir: string;
  /** Null before the first commit. */
  head: string | null;
  /** Null when detached. */
  branch: string | null;
  isMain: boolean;
  isCurrent: boolean;
  isMissing: boolean;
}

/** The fields that history questions need, also for a branch that no worktree has checked out. */
export type Checkout = Pick<Worktree, 'branch' | 'heldBranch' | 'head' | 'adminDir'>;

export interface RepositoryFolders extends GitFolders {
  /** The main worktree, or for a bare repository the folder that stands for it. */
  root: string;
}

/** No linked worktree can have this id, as it names a folder. */
export const MAIN_WORKTREE_ID = '.';

export async function listWorktrees(
  repository: RepositoryFolders,
  { includesTemporary = false } = {},
): Promise<Worktree[]> {
  return describeWorktrees(repository, await listWorktreeEntries(repository), includesTemporary);
}

export async function describeWorktrees(
  repository: RepositoryFolders,
  listed: WorktreeEntry[],
  includesTemporary = false,
): Promise<Worktree[]> {
  const { entries, adminFolders } = await pairWithAdminFolders(repository, listed);
  const worktrees = entries.flatMap((entry, index): Worktree[] => {
    const isMain = index === 0;
    const adminDir = isMain ? repository.commonDir : adminFolders.get(entry.path)?.shift();
    if (entry.isBare || !adminDir || (!includesTemporary && isTemporaryWorktree(repository, entry)))
      return [];
    const path = isMain ? repository.root : realPath(entry.path);
    return [
      {
        id: isMain ? MAIN_WORKTREE_ID : basename(adminDir),
        name: basename(path),
        label: basename(path),
        path,
        adminDir,
        head: entry.head,
        branch: entry.branch,
        isMain,
        isCurrent: adminDir === repository.gitDir,
        isMissing: isMain
          ? !existsSync(needsGitDir(path) ? path : join(path, '.git'))
          : !isLinkedTo(path, adminDir),
        ...readAdminState(adminDir),
      },
    ];
  });
  labelNamesakes(worktrees);
  if (usesReftable(repository.commonDir))
    for (const worktree of worktrees) worktree.operation ??= await readPickInProgress(worktree.adminDir);
  return worktrees;
}

/** A worktree that moves between git's answer and the look at its folders would be left out, so git is asked again. */
async function pairWithAdminFolders(
  repository: RepositoryFolders,
  entries: WorktreeEntry[],
  retriesLeft = 2,
): Promise<{ entries: WorktreeEntry[]; adminFolders: Map<string, string[]> }> {
  const adminFolders = adminFoldersByPath(repository.commonDir);
  const linkedPaths = new Set(entries.slice(1).map(({ path }) => path));
  const doAgree =
    linkedPaths.size === adminFolders.size && [...linkedPaths].every((path) => adminFolders.has(path));
  if (doAgree || retriesLeft === 0) return { entries, adminFolders };
  return pairWithAdminFolders(repository, await listWorktreeEntries(repository), retriesLeft - 1);
}

/** The branch that belongs to a worktree, also while a rebase or bisect has detached it. */
export function branchOf(worktree: Pick<Worktree, 'branch' | 'heldBranch'>): string | null {
  return worktree.branch ?? worktree.heldBranch;
}

/** The worktree that a path is in. One worktree can be inside another. */
export function innermostWorktree<Item extends { path: string }>(
  worktrees: readonly Item[],
  path: string,
): Item | undefined {
  const byPath = worktreesByPath(worktrees) as Map<string, Item>;
  for (let folder = path; ; folder = dirname(folder))
    if (byPath.has(folder) || folder === dirname(folder)) return byPath.get(folder);
}

/** Another worktree whose folder is in this one's. */
export function worktreeInside(worktrees: readonly Worktree[], { id, path }: Worktree): Worktree | undefined {
  return worktrees.find(
    (other) =>
      other.id !== id && !other.isMissing && other.path.startsWith(path) && isInside(path, other.path),
  );
}

const worktreesByPath = memoizeByObject(
  (worktrees: readonly { path: string }[]) =>
    new Map(worktrees.toReversed().map((each) => [each.path, each])),
);

export function holderOf(worktrees: readonly Worktree[], branch: string): Worktree | undefined {
  return worktrees.find((worktree) => branchOf(worktree) === branch);
}

/** False when the folder is gone, has no `.git` file, or is another checkout by now. A link to nowhere can be repaired. */
function isLinkedTo(path: string, adminDir: string): boolean {
  const target = pointerTarget(path);
  return (
    target !== undefined &&
    (target === adminDir || !existsSync(target) || realPath(target) === realPath(adminDir))
  );
}

function labelNamesakes(worktrees: Worktree[]): void {
  const byName = new Map<string, Worktree[]>();
  for (const worktree of worktrees)
    byName.set(worktree.name, [...(byName.get(worktree.name) ?? []), worktree]);
  for (const namesakes of byName.values()) {
    if (new Set(namesakes.map(({ path }) => path)).size === 1) {
      // A stale record can name the folder of another worktree.
      for (const worktree of namesakes.slice(1)) worktree.label = `${worktree.name} (stale)`;
      continue;
    }
    const deepest = Math.max(...namesakes.map(({ path }) => path.split('/').length));
    for (let depth = 2; depth <= deepest; depth++) {
      for (const worktree of namesakes) worktree.label = worktree.path.split('/').slice(-depth).join('/');
      if (new Set(namesakes.map(({ label }) => label)).size === namesakes.length) break;
    }
  }
}

export function currentWorktree(worktrees: readonly Worktree[]): Worktree | undefined {
  return worktrees.find(({ isCurrent }) => isCurrent);
}
