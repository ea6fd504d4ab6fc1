import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { explainError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import type { Branch } from '../../git/branches.ts';
import { readBranches } from '../../git/branches.ts';
import { trackedPaths } from '../../git/index-entries.ts';
import { holderOf, innermostWorktree } from '../../git/worktrees.ts';
import { entryAt } from '../../system/files.ts';
import { allProcesses } from '../../system/process-table.ts';
import { worktreeHome } from '../create/worktree-home.ts';
import { isCheckout } from '../journal/folder-step.ts';
import { isMerged } from '../repository/history-facts.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { RemovalFacts } from './risks.ts';

/** The local branches that are merged and have no worktree. */
export async function staleBranches({ workspace, history, base }: RemovalFacts): Promise<Branch[]> {
  const { repository, worktrees } = workspace;
  const isProtected = await lastingBranches(workspace);
  const idle = [...(await readBranches(repository)).values()].filter(
    ({ isRemote, name, symbolicTarget }) =>
      !isRemote && !symbolicTarget && !holderOf(worktrees, name) && !isProtected(name),
  );
  const verdicts = await history.integrations(
    idle.map(({ name, commit }) => ({
      branch: name,
      head: commit,
      heldBranch: null,
      adminDir: repository.commonDir,
    })),
    base,
  );
  return idle.filter((_, position) => isMerged(verdicts[position] ?? 'unmerged'));
}

/** The folders among this repository's worktrees that git does not know, each with any reason to keep it. */
export async function strayFolders(workspace: Workspace): Promise<{ path: string; obstacle?: string }[]> {
  const { repository, worktrees } = workspace;
  const home = worktreeHome(workspace);
  // A folder that also holds the project, or its files, is not only for worktrees.
  if (
    !existsSync(home) ||
    isInside(home, repository.commonDir) ||
    worktrees.some(({ path }) => path === home)
  )
    return [];
  const holder = innermostWorktree(worktrees, home);
  if (holder && (await trackedPaths(holder)).some((path) => isInside(home, join(holder.path, path))))
    return [];
  const processes = await allProcesses();
  const obstacleTo = (path: string): string | undefined => {
    try {
      if (holdsCheckout(path)) return 'is or holds a checkout of another repository';
    } catch (error) {
      return `could not be checked (${explainError(error).message})`;
    }
    if (entryAt(path)?.dev !== entryAt(repository.commonDir)?.dev)
      return 'is on another filesystem than the trash';
    const user = processes.find(({ cwd }) => cwd && isInside(path, cwd));
    return user && `is in use by ${user.name} (pid ${user.pid})`;
  };
  return subfolders(home)
    .filter((path) => !worktrees.some((worktree) => isInside(path, worktree.path)))
    .map((path) => ({ path, obstacle: obstacleTo(path) }));
}

function holdsCheckout(path: string): boolean {
  return (
    isCheckout(path) ||
    subfolders(path).some((inner) => basename(inner) !== 'node_modules' && holdsCheckout(inner))
  );
}

function subfolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => join(folder, name));
}
