import { LwtError } from '../base/errors.ts';
import { treeChanges } from '../git/diff.ts';
import { emptyTree, mergeWithBase } from '../git/merge-in-memory.ts';
import type { FilePatch, Hunk } from '../git/patch.ts';
import { MergeConflict } from '../git/rewrite.ts';
import { withScratchObjects } from '../git/scratch-objects.ts';
import { snapshotTree, writeFilesFromTree } from '../git/snapshot.ts';
import { applyHunk, stagePaths, unstagePaths } from '../git/staging.ts';
import { type ChangedFile, touchedPaths } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import { plainFilePaths, resetFiles } from './carry-changes.ts';
import { currentTree } from './diffs.ts';
import type { Front } from './front.ts';
import { replaceFiles } from './journal/files-step.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { requireAtRest } from './move-branch.ts';
import type { Workspace } from './workspace.ts';

/** Stages the files, or unstages them if there is nothing left to stage. */
export async function toggleStaged(worktree: Worktree, files: readonly ChangedFile[]): Promise<void> {
  const unstaged = files.filter((file) => file.unstaged !== '.');
  if (unstaged.length === 0) return unstagePaths(worktree, touchedPaths(files));
  await stagePaths(
    worktree,
    unstaged.flatMap(({ path, oldPath, unstaged: change }) =>
      change === 'R' && oldPath ? [oldPath, path] : path,
    ),
  );
}

/** A new, deleted, binary or special file has no parts, and goes whole. */
export async function toggleHunk(worktree: Worktree, file: FilePatch, hunk: Hunk | undefined): Promise<void> {
  if (file.side === 'conflicted')
    throw new LwtError('refused', `${file.path} has conflicts`, {
      hint: 'Edit it, then stage the whole file.',
    });
  const isText = /^100/.test(file.newMode ?? '100') && file.change !== 'added' && file.change !== 'deleted';
  if (hunk && isText) return applyHunk(worktree, file, hunk);
  await (file.side === 'staged' ? unstagePaths : stagePaths)(
    worktree,
    file.oldPath ? [file.oldPath, file.path] : [file.path],
  );
}

export function discardChanges(
  stale: Workspace,
  seen: Worktree,
  files: readonly ChangedFile[],
  what: string,
  front: Front,
): Promise<unknown> {
  return transact(stale, 'discard', `discard ${what} in ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const paths = plainFilePaths(worktree, files, front);
    if (paths.length > 0) await resetFiles(journal, worktree, paths);
  });
}

/** Merges the changes of some files into another worktree's files, unstaged. The source keeps them. */
export function copyChanges(
  stale: Workspace,
  from: Worktree,
  files: readonly ChangedFile[],
  to: Worktree,
): Promise<number> {
  return transact(stale, 'copy', `copy changes from ${from.label} to ${to.label}`, (journal, workspace) =>
    withScratchObjects(workspace.repository.commonDir, async (env) => {
      const [source, target] = [sameWorktree(workspace, from), sameWorktree(workspace, to)];
      requireAtRest(target);
      const base = source.head ?? (await emptyTree(source));
      const [changed, onto] = await Promise.all([
        snapshotTree(source, touchedPaths(files), env, base),
        currentTree(target, env),
      ]);
      const { tree, conflicts, isClean } = await mergeWithBase(workspace.repository, base, onto, changed, {
        env,
      });
      if (!isClean) throw new MergeConflict(`Copying to ${target.label}`, conflicts, 'Nothing was changed.');
      const changes = await treeChanges(workspace.repository, onto, tree, { env });
      const written = changes.filter(({ status }) => status !== 'D').map(({ path }) => path);
      if (changes.length > 0)
        await replaceFiles(journal, target, touchedPaths(changes), () =>
          writeFilesFromTree(target, tree, written, env),
        );
      return changes.length;
    }),
  );
}
