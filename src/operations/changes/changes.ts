import { LwtError } from '../../base/errors.ts';
import { treeChanges } from '../../git/diff.ts';
import { ignoredAmong } from '../../git/ignored.ts';
import { emptyTree, mergeWithBase } from '../../git/merge-in-memory.ts';
import type { FilePatch, Hunk } from '../../git/patch.ts';
import { MergeConflict } from '../../git/predict.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { snapshotTree, writeFilesFromTree } from '../../git/snapshot.ts';
import { applyHunk, stagePaths, unstagePaths } from '../../git/staging.ts';
import { type ChangedFile, readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { plainFilePaths } from '../create/carry-changes.ts';
import { fingerprintsOf, replaceFiles } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { refuseWorkAt, requireAtRest } from '../worktrees/way-is-clear.ts';
import { currentTree } from './diffs.ts';
import { resetFiles } from './set-aside.ts';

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

/** `shown` has the files' fingerprints from when the user was asked. One that has changed since is not discarded. */
export function discardChanges(
  stale: Workspace,
  seen: Worktree,
  files: readonly ChangedFile[],
  what: string,
  ui: Ui,
  shown: ReadonlyMap<string, string> = fingerprintsOf(seen.path, touchedPaths(files)),
): Promise<unknown> {
  return transact(stale, 'discard', `discard ${what} in ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const paths = plainFilePaths(worktree, files, ui);
    if (paths.length > 0)
      await resetFiles(journal, worktree, new Map(paths.map((path) => [path, shown.get(path) ?? ''])));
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
      const changed = await snapshotTree(source, touchedPaths(files), env, base);
      // Taken before the merge reads the files, so that a later save is noticed.
      const before = fingerprintsOf(target.path, [
        ...touchedPaths(files),
        ...touchedPaths((await readStatus(target.path)).files),
      ]);
      const onto = await currentTree(target, env);
      const { tree, conflicts, isClean } = await mergeWithBase(workspace.repository, base, onto, changed, {
        env,
      });
      if (!isClean) throw new MergeConflict(`Copying to ${target.label}`, conflicts, 'Nothing was changed.');
      const changes = await treeChanges(workspace.repository, onto, tree, { env });
      const paths = touchedPaths(changes);
      if (paths.length === 0) return 0;
      const replaced = new Map(
        [...fingerprintsOf(target.path, paths)].map(([path, now]) => [path, before.get(path) ?? now]),
      );
      const ignored = await ignoredAmong(target.path, paths);
      await refuseWorkAt(target, ignored, new Set());
      const written = changes.filter(({ status }) => status !== 'D').map(({ path }) => path);
      const write = (folder: string): Promise<void> => writeFilesFromTree(target, tree, written, folder, env);
      await replaceFiles(journal, target, { files: replaced, write });
      return changes.length;
    }),
  );
}
