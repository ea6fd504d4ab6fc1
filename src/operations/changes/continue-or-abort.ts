import { existsSync, lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commitsToCome } from '../../git/admin-folders.ts';
import { stagedWithMarkers } from '../../git/conflict-markers.ts';
import {
  pathsChangedBy,
  pathsInCommits,
  readIndexState,
  refreshIndex,
  trackedPaths,
} from '../../git/index-entries.ts';
import { blobsOf } from '../../git/kept-objects.ts';
import { MergeConflict } from '../../git/predict.ts';
import { branchTip, readRef } from '../../git/refs.ts';
import { steerOperation } from '../../git/staging.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import { readUncommitted } from '../../git/uncommitted.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { holdsFile, removeEmptyParents } from '../../system/files.ts';
import { isSameFile, linkOrCopy } from '../../system/guarded-move.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { noteNotReversible, sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { refuseWorkAt } from '../worktrees/way-is-clear.ts';

/** A file's time comes from a clock that ticks more coarsely than ours. */
const CLOCK_TICK_MS = 50;

export async function continueOperation(workspace: Workspace, worktree: Worktree, ui: Ui): Promise<void> {
  const { operation, label } = worktree;
  const { files, hint = 'Edit each file and stage it, then continue.' } = await unsettledFiles(worktree);
  if (files.length > 0) throw new MergeConflict(label, files, hint);
  if (!operation) return;
  await refuseWorkAt(worktree, await pathsChangedBy(worktree, commitsToCome(worktree.adminDir)), new Set());
  await steerOperation(worktree, operation, 'continue', ui);
  await noteNotReversible(
    workspace,
    'continue',
    `continue ${operation} in ${label}`,
    'git began it, and its reflog has the way back',
  );
}

/** Resolves with a note on where the dropped work is. */
export function abortOperation(stale: Workspace, seen: Worktree, ui: Ui): Promise<string> {
  return transact(stale, 'abort', `abort ${seen.operation} in ${seen.label}`, async (journal, workspace) => {
    const note = await abortKeepingFiles(journal, sameWorktree(workspace, seen), ui);
    journal.entry.notReversible.push(`git has dropped it.${note}`.replace(/\.$/, ''));
    return note;
  });
}

/**
 * Git's abort overwrites without asking: changes, ignored files, and saves that are made as it runs. So each file
 * that it could touch gets a link in the trash first, which stays if it turns out to hold work. Resolves with
 * a note on where that is, and on the commit that HEAD has left.
 */
export async function abortKeepingFiles(journal: OpenEntry, worktree: Worktree, ui: Ui): Promise<string> {
  const { path: root, operation } = worktree;
  const kept = repositoryDataPath(journal.repository.commonDir, journal.newPlace());
  const startedAt = Date.now();
  const tracked = new Set(await trackedPaths(worktree));
  const returning = await pathsInCommits(worktree, [
    (await branchTip(worktree, worktree)) ?? 'HEAD',
    'ORIG_HEAD',
  ]);
  const changed = new Set((await readUncommitted(root)).map(([path]) => path));
  const { entries } = await readIndexState(worktree, touchedPaths((await readStatus(root)).files));
  await journal.pin([worktree.head]);
  await journal.pack(blobsOf(entries));
  const paths = [...new Set([...tracked, ...returning])].filter((path) => holdsFile(root, path));
  for (const path of paths) linkOrCopy(join(root, path), join(kept, path));
  try {
    await refreshIndex(worktree);
    if (operation) await steerOperation(worktree, operation, 'abort', ui);
  } finally {
    for (const path of paths) {
      const copy = join(kept, path);
      const isWork =
        changed.has(path) || !tracked.has(path) || lstatSync(copy).mtimeMs >= startedAt - CLOCK_TICK_MS;
      if (isWork && !isSameFile(copy, join(root, path))) continue;
      rmSync(copy);
      removeEmptyParents(kept, path);
    }
  }
  const hasFiles = existsSync(kept);
  if (hasFiles) journal.keep(kept);
  const hasLeft = (await readRef(worktree, 'HEAD')) !== worktree.head;
  return [
    hasLeft ? ` It had got as far as commit ${worktree.head?.slice(0, 9)}.` : '',
    hasFiles ? ` The changed files as they were are in ${kept}.` : '',
  ].join('');
}

/** Those that are in conflict, or else staged with their conflict markers, which git itself would commit. */
export async function unsettledFiles(worktree: Worktree): Promise<{ files: string[]; hint?: string }> {
  const { files } = await readStatus(worktree.path);
  const conflicted = files.filter(({ isConflicted }) => isConflicted).map(({ path }) => path);
  if (conflicted.length > 0) return { files: conflicted };
  const hint = 'Take out the conflict markers and stage it again. If they are meant, continue with git.';
  return { files: await stagedWithMarkers(worktree), hint };
}
