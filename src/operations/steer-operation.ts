import { join } from 'node:path';
import { MergeConflict } from '../git/rewrite.ts';
import { stagedWithMarkers, steerOperation } from '../git/staging.ts';
import { readStatus, touchedPaths } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import { repositoryDataPath } from '../storage/repository-folder.ts';
import { copyFile, holdsFile } from '../system/files.ts';
import type { Front } from './front.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import { transact } from './journal/transaction.ts';
import type { Workspace } from './workspace.ts';

export async function continueOperation(worktree: Worktree, front: Front): Promise<void> {
  await requireSettled(worktree, worktree.label, 'Edit each file and stage it, then continue.');
  if (worktree.operation) await steerOperation(worktree, worktree.operation, 'continue', front);
}

/** Resolves with the folder that has the changed files as they were. */
export async function abortOperation(stale: Workspace, worktree: Worktree, front: Front): Promise<string> {
  const title = `abort ${worktree.operation} in ${worktree.label}`;
  const kept = await transact(stale, 'abort', title, async (journal) => {
    const folder = await keepWhatAbortDrops(journal, worktree);
    journal.entry.lasting.push(`git has dropped it; the files as they were are in ${folder}`);
    return folder;
  });
  if (worktree.operation) await steerOperation(worktree, worktree.operation, 'abort', front);
  return kept;
}

/** Git throws away every change and commit made since it stopped, so they go to the trash first. */
export async function keepWhatAbortDrops(journal: OpenEntry, worktree: Worktree): Promise<string> {
  const kept = repositoryDataPath(journal.repository.commonDir, `${journal.newPlace()}-${Date.now()}`);
  await journal.pin([worktree.head]);
  for (const path of touchedPaths((await readStatus(worktree.path)).files)) {
    if (holdsFile(worktree.path, path)) copyFile(join(worktree.path, path), join(kept, path));
  }
  return kept;
}

/** Git itself would commit a file that was staged with its conflict markers. */
export async function requireSettled(worktree: Worktree, what: string, hint: string): Promise<void> {
  const { files } = await readStatus(worktree.path);
  const conflicted = files.filter(({ isConflicted }) => isConflicted).map(({ path }) => path);
  if (conflicted.length > 0) throw new MergeConflict(what, conflicted, hint);
  const marked = await stagedWithMarkers(worktree);
  if (marked.length > 0)
    throw new MergeConflict(
      what,
      marked,
      'Take out the conflict markers and stage it again. If they are meant, continue with git.',
    );
}
