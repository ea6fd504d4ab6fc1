import { dirname, join } from 'node:path';
import { isInside, realPath } from '../base/paths.ts';
import { cacheFolder } from '../base/user-folders.ts';
import { isProcessAlive } from '../storage/lock.ts';
import { destroyTree } from '../system/files.ts';
import { adminFoldersByPath } from './admin-folders.ts';
import { BOOKKEEPING_IDENTITY, gitText, NO_HOOKS } from './run.ts';
import { readStatus } from './status.ts';
import { trialOwner } from './temporary-worktree.ts';

// Branches are combined and tested in a worktree that is lwt's alone, and that no list shows. It is outside the
// repository's folders, where a test would find another worktree's dependencies above it.

export interface TrialStep {
  head: string;
  /** Set when its commits after this one are replayed first. */
  since?: string;
  method: 'rebase' | 'merge' | 'squash';
}

const QUIET = [
  ...NO_HOOKS,
  ...[
    'commit.gpgSign=false',
    'rerere.enabled=false',
    'rebase.updateRefs=false',
    'notes.rewrite.rebase=false',
    'gc.auto=0',
    'maintenance.auto=false',
    'submodule.recurse=false',
  ].flatMap((setting) => ['-c', setting]),
];

export function trialPath(): string {
  return join(realPath(cacheFolder()), 'trials', String(process.pid), 'lwt-trial');
}

/** This process's, and those that a killed lwt has left. */
export function removeTrialWorktrees(commonDir: string): void {
  for (const [path, adminDirs] of adminFoldersByPath(commonDir)) {
    const owner = isInside(realPath(cacheFolder()), path) && trialOwner(path);
    if (owner && (owner === process.pid || !isProcessAlive(owner)))
      for (const folder of [dirname(path), ...adminDirs]) destroyTree(folder);
  }
}

/** Brings a branch's commits onto the detached HEAD. Resolves with the files that conflict, if any do. */
export async function combineInTrial(
  place: { path: string },
  { head, since, method }: TrialStep,
  signal: AbortSignal,
): Promise<string[] | undefined> {
  const git = (...args: string[]): Promise<string> =>
    gitText(place, [...QUIET, ...args], { signal, env: { ...BOOKKEEPING_IDENTITY, GIT_EDITOR: 'true' } });
  const onto = await git('rev-parse', 'HEAD');
  try {
    if (since) await git('rebase', '--quiet', '--no-autosquash', '--onto', onto, since, head);
    const incoming = since ? await git('rev-parse', 'HEAD') : head;
    if (since) await git('checkout', '--quiet', '--detach', onto);
    await git(
      'merge',
      '--quiet',
      '--no-verify-signatures',
      '--ff',
      method === 'squash' ? '--squash' : '--no-squash',
      incoming,
    );
    if (method === 'squash')
      await git('commit', '--quiet', '--allow-empty', '--message=Squashed for a trial');
    return undefined;
  } catch (error) {
    const conflicts = (await readStatus(place.path)).files.filter(({ isConflicted }) => isConflicted);
    if (conflicts.length === 0) throw error;
    return conflicts.map(({ path }) => path);
  }
}
