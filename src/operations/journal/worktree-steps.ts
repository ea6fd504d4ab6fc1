import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { advice } from '../../base/advice.ts';
import { LwtError, systemErrorCode } from '../../base/errors.ts';
import { prepareToFollow } from '../../base/shell-folder.ts';
import { adminDirOf, relink } from '../../git/links.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import type { StepOf } from '../../storage/journal-format.ts';
import { entryAt } from '../../system/files.ts';
import { isSameFile, moveIfFree, NewerWork } from '../../system/guarded-move.ts';
import { mirrored, type Recorder, type StepKind } from './step-context.ts';
import { requireUnused } from './trash-step.ts';

export async function moveWorktreeFolder(journal: Recorder, worktree: Worktree, to: string): Promise<void> {
  journal.record({ type: 'move', worktreeId: worktree.id, from: worktree.path, to });
  await relocate(worktree.path, to, worktree.adminDir);
}

export function setLock(journal: Recorder, worktree: Worktree, reason: string | null): void {
  journal.record({ type: 'lock', worktreeId: worktree.id, from: worktree.lockReason, to: reason });
  writeLock(worktree.adminDir, reason);
}

export const moveStep: StepKind<StepOf<'move'>> = mirrored<StepOf<'move'>>({
  async obstacle({ worktreeId, from, to }, outlook) {
    const worktree = outlook.worktrees.find(({ id }) => id === worktreeId);
    if (!worktree || (worktree.path !== to && worktree.path !== from))
      return `the worktree is no longer at ${to}`;
    if (entryAt(from) && !isAt(from, to) && !isSameFile(from, to)) return `something new is at ${from}`;
    await requireUnused(outlook, worktree);
    return undefined;
  },
  async run({ worktreeId, from, to }, { repository }) {
    const adminDir = adminDirOf(repository.commonDir, worktreeId);
    if (isAt(from, to)) await relink(from, adminDir);
    else await relocate(to, from, adminDir);
  },
});

export const lockStep: StepKind<StepOf<'lock'>> = mirrored<StepOf<'lock'>>({
  async obstacle({ worktreeId, from, to }, { worktrees }) {
    const worktree = worktrees.find(({ id }) => id === worktreeId);
    if (!worktree) return `the worktree ${worktreeId} is gone`;
    return [from, to].includes(worktree.lockReason)
      ? undefined
      : `the lock of ${worktree.label} has changed since`;
  },
  run: async ({ worktreeId, from }, { repository }) =>
    writeLock(adminDirOf(repository.commonDir, worktreeId), from),
});

/** Whether the worktree is at `path`, and not at `other`. A program may have made a plain folder at either. */
function isAt(path: string, other: string): boolean {
  return !existsSync(join(other, '.git')) && (existsSync(join(path, '.git')) || !existsSync(other));
}

async function relocate(from: string, to: string, adminDir: string): Promise<void> {
  const follow = prepareToFollow(from);
  try {
    if (!moveIfFree(from, to)) throw new NewerWork(`something new is at ${to}`);
  } catch (error) {
    if (systemErrorCode(error) !== 'EXDEV') throw error;
    throw new LwtError('refused', `${to} is on another filesystem`, {
      hint: `Move the folder with mv. ${advice('repair-moved')}`,
    });
  }
  follow(to, true);
  await relink(to, adminDir);
}

function writeLock(adminDir: string, reason: string | null): void {
  if (reason === null) rmSync(join(adminDir, 'locked'), { force: true });
  else writeAtomically(join(adminDir, 'locked'), reason && `${reason}\n`, 0o644);
}
