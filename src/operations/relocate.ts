import { dirname, join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { isInside, realPath } from '../base/paths.ts';
import type { Branches } from '../git/branches.ts';
import { readBranches } from '../git/branches.ts';
import { gitFailure } from '../git/failure.ts';
import { findMovedFolder, relink } from '../git/links.ts';
import { runGit } from '../git/run.ts';
import { listWorktrees, type Worktree } from '../git/worktrees.ts';
import { entryAt } from '../system/files.ts';
import { findDefaultBranch } from './default-branch.ts';
import { changeBranchName } from './journal/ref-steps.ts';
import { exclusively, sameWorktree, transact } from './journal/transaction.ts';
import { moveWorktreeFolder, setLock } from './journal/worktree-steps.ts';
import { branchNameProblem, cleanName, folderName, withPrefix } from './naming.ts';
import { setParent } from './reparent.ts';
import { childrenOf } from './stack.ts';
import { requireRemovable } from './stakes.ts';
import { requireAtRest } from './way-is-clear.ts';
import type { Workspace } from './workspace.ts';

/** The folder and branch that a new name would give. Throws if it cannot be had. */
export function planRename(
  workspace: Workspace,
  branches: Branches,
  worktree: Worktree,
  typed: string,
): Pick<Worktree, 'path' | 'branch'> {
  const { settings } = workspace.config;
  const base = findDefaultBranch(workspace.repository, branches);
  requireRemovable({ workspace, base }, worktree);
  requireAtRest(worktree);
  const name = cleanName(typed, settings);
  if (name === '')
    throw new LwtError('usage', `"${typed}" has nothing to make a name from`, {
      hint: 'Use some letters or digits.',
    });
  const hadPrefix = worktree.branch?.startsWith(settings.branch_prefix);
  const keepsBranch = worktree.branch === null || worktree.branch === base?.name;
  const branch = keepsBranch ? worktree.branch : hadPrefix ? withPrefix(name, settings) : name;
  const problem = branch && branchNameProblem(branch, branches, worktree.branch);
  if (problem) throw new LwtError('refused', problem, { hint: 'Choose another name.' });
  const path = join(
    dirname(worktree.path),
    folderName(
      hadPrefix && name.startsWith(settings.branch_prefix) ? name.slice(settings.branch_prefix.length) : name,
    ),
  );
  if (path !== worktree.path) requireFreePath(workspace, path);
  return { path, branch };
}

/** Folder and branch together. Metadata is kept by id, and so follows. */
export function renameWorktree(stale: Workspace, seen: Worktree, typed: string): Promise<Worktree> {
  return transact(stale, 'rename', `rename ${seen.label} to ${typed}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const { path, branch } = planRename(workspace, await readBranches(workspace.repository), worktree, typed);
    if (worktree.branch && branch && branch !== worktree.branch) {
      await changeBranchName(journal, worktree.branch, branch);
      for (const child of childrenOf(workspace.repository.gitConfig, worktree.branch))
        await setParent(journal, child, branch);
    }
    if (path !== worktree.path) await moveWorktreeFolder(journal, worktree, path);
    return listedAgain(workspace, worktree);
  });
}

/** As `mv` does, a destination that is an existing folder takes the worktree inside it. */
export function moveWorktree(stale: Workspace, seen: Worktree, destination: string): Promise<Worktree> {
  return transact(stale, 'move', `move ${seen.label} to ${destination}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    requireRemovable({ workspace, base: null }, worktree);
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
  });
}

/** A reason, even an empty one, locks; null unlocks. */
export function lockWorktree(stale: Workspace, seen: Worktree, reason: string | null): Promise<void> {
  const kind = reason === null ? 'unlock' : 'lock';
  return transact(stale, kind, `${kind} ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    if (worktree.isMain)
      throw new LwtError('refused', 'The main worktree has no lock', {
        hint: 'It can never be removed anyway.',
      });
    if (worktree.lockReason !== reason) setLock(journal, worktree, reason);
  });
}

/** Mends the links between git and its worktrees, given where any that were moved by hand now are. */
export function repairWorktrees({ repository }: Workspace, movedTo: readonly string[]): Promise<string[]> {
  return exclusively(repository, async () => {
    const missing = (await listWorktrees(repository)).filter(({ isMissing, isMain }) => isMissing && !isMain);
    const mended: string[] = [];
    for (const worktree of missing) {
      const path = findMovedFolder(worktree);
      if (path) await relink(path, worktree.adminDir);
      if (path) mended.push(`${worktree.label} is now at ${path}`);
    }
    const args = ['worktree', 'repair', '--', ...movedTo];
    const result = await runGit(repository, args, { accept: [1] });
    const { stdout, stderr } = result;
    // Git also complains of a stale record whose folder is now a main worktree. Prune clears that.
    const complaints = stderr.split('\n').filter((line) => line.startsWith('error: '));
    if (complaints.some((line) => movedTo.length > 0 || !line.includes('.git is not a file')))
      throw gitFailure(args, result);
    for (const { path, adminDir, isMain, isMissing } of await listWorktrees(repository))
      if (!isMain && !isMissing) await relink(path, adminDir);
    const lines = `${stdout}${stderr}`.split('\n').filter((line) => line && !complaints.includes(line));
    return [...mended, ...lines.map((line) => line.replace(/^repair: /, ''))];
  });
}

function requireFreePath({ worktrees }: Workspace, path: string): void {
  if (entryAt(path) || worktrees.some((other) => other.path === path))
    throw new LwtError('refused', `${path} already exists`, { hint: 'Choose another name.' });
}

async function listedAgain({ repository }: Workspace, worktree: Worktree): Promise<Worktree> {
  return (await listWorktrees(repository)).find(({ id }) => id === worktree.id) ?? worktree;
}
