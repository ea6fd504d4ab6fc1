import { gitFailure } from '../../git/failure.ts';
import { findMovedFolder, relink } from '../../git/links.ts';
import { runGit } from '../../git/run.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import { exclusively } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';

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
