import { dirname, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { isInside, realPath } from '../../base/paths.ts';
import type { Branches } from '../../git/branches.ts';
import { readBranches } from '../../git/branches.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { entryAt } from '../../system/files.ts';
import { isSameFile } from '../../system/guarded-move.ts';
import {
  branchNameProblem,
  cleanName,
  diskIgnoresCase,
  folderName,
  requireFreePath,
  withPrefix,
} from '../create/naming.ts';
import { templatePath } from '../create/worktree-home.ts';
import { changeBranchName } from '../journal/ref-steps.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { moveWorktreeFolder } from '../journal/worktree-steps.ts';
import { withNotesFollowing } from '../lazyworktree/shared-notes.ts';
import { requireRemovable } from '../remove/obstacle.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { setParent } from '../stack/reparent.ts';
import { childrenOf } from '../stack/stack.ts';
import { requireAtRest } from './way-is-clear.ts';

/** The folder and branch that a new name would give. Throws if it cannot be had. */
export function planRename(
  workspace: Workspace,
  branches: Branches,
  worktree: Worktree,
  typed: string,
  isFolderOnly = false,
): Pick<Worktree, 'path' | 'branch'> {
  const { settings } = workspace.config;
  const base = findDefaultBranch(workspace.repository, branches);
  requireRemovable(workspace, worktree);
  requireAtRest(worktree);
  const name = cleanName(typed, settings);
  if (name === '')
    throw new LwtError('usage', `"${typed}" has nothing to make a name from`, {
      hint: 'Use some letters or digits.',
    });
  const hadPrefix = worktree.branch?.startsWith(settings.branch_prefix);
  const keepsBranch = isFolderOnly || worktree.branch === null || worktree.branch === base?.name;
  const branch = keepsBranch ? worktree.branch : hadPrefix ? withPrefix(name, settings) : name;
  const problem =
    branch && branchNameProblem(branch, branches, worktree.branch, diskIgnoresCase(workspace.repository));
  if (problem) throw new LwtError('refused', problem, { hint: 'Choose another name.' });
  const folderFor = (full: string): string =>
    folderName(
      hadPrefix && full.startsWith(settings.branch_prefix) ? full.slice(settings.branch_prefix.length) : full,
    );
  const followsTemplate =
    templatePath(workspace, folderFor(worktree.branch ?? ''), worktree.branch) === worktree.path;
  const path =
    (followsTemplate && templatePath(workspace, folderFor(name), branch)) ||
    join(dirname(worktree.path), folderFor(name));
  // Where the disk ignores case, the new name may find the folder itself.
  if (!isSameFile(path, worktree.path)) requireFreePath(workspace, path);
  return { path, branch };
}

/** Folder and branch together. Metadata is kept by id, and so follows. */
export function renameWorktree(
  stale: Workspace,
  seen: Worktree,
  typed: string,
  isFolderOnly = false,
): Promise<Worktree> {
  return withNotesFollowing(stale, () =>
    transact(stale, 'rename', `rename ${seen.label} to ${typed}`, async (journal, workspace) => {
      const worktree = sameWorktree(workspace, seen);
      const { path, branch } = planRename(
        workspace,
        await readBranches(workspace.repository),
        worktree,
        typed,
        isFolderOnly,
      );
      if (worktree.branch && branch && branch !== worktree.branch) {
        await changeBranchName(journal, worktree.branch, branch);
        for (const child of childrenOf(workspace.repository.gitConfig, worktree.branch))
          await setParent(journal, child, branch);
      }
      if (path !== worktree.path) await moveWorktreeFolder(journal, worktree, path);
      return listedAgain(workspace, worktree);
    }),
  );
}

/** As `mv` does, a destination that is an existing folder takes the worktree inside it. */
export function moveWorktree(stale: Workspace, seen: Worktree, destination: string): Promise<Worktree> {
  return withNotesFollowing(stale, () =>
    transact(stale, 'move', `move ${seen.label} to ${destination}`, async (journal, workspace) => {
      const worktree = sameWorktree(workspace, seen);
      requireRemovable(workspace, worktree);
      if (worktree.isMissing) requireAtRest(worktree);
      const real = realPath(destination);
      const path =
        entryAt(real)?.isDirectory() && !entryAt(join(real, '.git')) ? join(real, worktree.name) : real;
      if (isInside(worktree.path, path))
        throw new LwtError('usage', `${worktree.label} cannot be moved into itself`, {
          hint: 'Choose another place.',
        });
      requireFreePath(workspace, path);
      await moveWorktreeFolder(journal, worktree, path);
      return listedAgain(workspace, worktree);
    }),
  );
}

async function listedAgain({ repository }: Workspace, worktree: Worktree): Promise<Worktree> {
  return (await listWorktrees(repository)).find(({ id }) => id === worktree.id) ?? worktree;
}
