import { repositoryDataPath } from '../storage/repository-folder.ts';
import { destroyTree } from '../system/files.ts';
import { adminFoldersByPath } from './admin-folders.ts';

// Git merges only in a worktree, so a branch that is checked out nowhere gets this one for a moment. No list shows it.

type Repository = { commonDir: string };

export function temporaryWorktreePath({ commonDir }: Repository): string {
  return repositoryDataPath(commonDir, 'lwt-temporary');
}

export function isTemporaryWorktree(repository: Repository, { path }: { path: string }): boolean {
  return path === temporaryWorktreePath(repository) || trialOwner(path) !== undefined;
}

/** The process that tests an absorb in that worktree, if one does. */
export function trialOwner(path: string): number | undefined {
  return Number(/\/trials\/(\d+)\/lwt-trial$/.exec(path)?.[1]) || undefined;
}

export function removeTemporaryWorktree(repository: Repository): void {
  const path = temporaryWorktreePath(repository);
  for (const folder of [path, ...(adminFoldersByPath(repository.commonDir).get(path) ?? [])])
    destroyTree(folder);
}
