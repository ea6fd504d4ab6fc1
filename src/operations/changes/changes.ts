import { treeChanges } from '../../git/diff.ts';
import { ignoredAmong } from '../../git/ignored.ts';
import { pathsBetween } from '../../git/index-entries.ts';
import { emptyTree, mergeWithBase } from '../../git/merge-in-memory.ts';
import { MergeConflict } from '../../git/predict.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { snapshotTree, writeFilesFromTree } from '../../git/snapshot.ts';
import { stagePaths, unstagePaths } from '../../git/staging.ts';
import { type ChangedFile, readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Environment } from '../../system/environment.ts';
import { plainFilePaths } from '../create/carry-changes.ts';
import { fingerprintsOf, replaceFiles } from '../journal/files-step.ts';
import type { Recorder } from '../journal/step-context.ts';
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
      return mergeIntoFiles(journal, target, { base, tree: changed }, env, `Copying to ${target.label}`);
    }),
  );
}

/** Merges the changes from `base` to `tree` into a worktree's files, unstaged. Resolves with how many files that changed. */
export async function mergeIntoFiles(
  journal: Recorder,
  target: Worktree,
  { base, tree: changed }: { base: string; tree: string },
  env: Environment,
  what: string,
): Promise<number> {
  // Taken before the merge reads the files, so that a later save is noticed.
  const before = fingerprintsOf(target.path, [
    ...(await pathsBetween(target, base, changed, { env })),
    ...touchedPaths((await readStatus(target.path)).files),
  ]);
  const onto = await currentTree(target, env);
  const { tree, conflicts, isClean } = await mergeWithBase(journal.repository, base, onto, changed, {
    env,
  });
  if (!isClean) throw new MergeConflict(what, conflicts, 'Nothing was changed.');
  const changes = await treeChanges(journal.repository, onto, tree, { env });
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
}
