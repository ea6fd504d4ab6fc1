import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../base/digest.ts';
import { LwtError, systemErrorCode } from '../../base/errors.ts';
import { prepareToFollow } from '../../base/whereabouts.ts';
import { readIndexState } from '../../git/index-entries.ts';
import { adminDirOf, relink } from '../../git/links.ts';
import { readStatus } from '../../git/status.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import type { AddWorktreeStep, LockStep, MoveStep } from '../../storage/journal-format.ts';
import { entryAt, fingerprint } from '../../system/files.ts';
import { mainPath } from '../workspace.ts';
import type { Recorder, StepKind } from './step-context.ts';
import { trashWorktree } from './trash-step.ts';

export async function moveWorktreeFolder(journal: Recorder, worktree: Worktree, to: string): Promise<void> {
  journal.record({ type: 'move', worktreeId: worktree.id, from: worktree.path, to });
  await relocate(worktree.path, to, worktree.adminDir);
}

export function setLock(journal: Recorder, worktree: Worktree, reason: string | null): void {
  journal.record({ type: 'lock', worktreeId: worktree.id, from: worktree.lockReason, to: reason });
  writeLock(worktree.adminDir, reason);
}

/** Stands for a worktree's uncommitted changes, content included. Empty when it has none. */
export async function changesDigest(worktree: { path: string }): Promise<string> {
  const paths = (await readStatus(worktree.path)).files.map(({ path }) => path);
  if (paths.length === 0) return '';
  const state = [
    (await readIndexState(worktree, paths)).entries,
    paths,
    paths.map((path) => fingerprint(worktree.path, path)),
  ];
  return digest('sha1', JSON.stringify(state));
}

export const addWorktreeStep: StepKind<AddWorktreeStep> = {
  async obstacle({ path, branch, head, changes }, { worktrees }) {
    const worktree = worktrees.find((candidate) => candidate.path === path);
    // Without `changes` it was never finished, and nobody was told of it.
    if (!worktree || changes === undefined) return undefined;
    if (worktree.lockReason !== null) return `${worktree.label} is locked`;
    if (worktree.branch !== branch || worktree.head !== head)
      return `${worktree.label} has new commits or another branch`;
    if (worktrees.some((other) => other.path.startsWith(`${path}/`)))
      return `${worktree.label} holds another worktree`;
    const now = worktree.isMissing ? '' : await changesDigest(worktree);
    return now === '' || now === changes ? undefined : `${worktree.label} has changes that are not committed`;
  },
  async revert({ path }, context) {
    const { repository, entry } = context;
    const worktrees = await listWorktrees(repository);
    const worktree = worktrees.find((candidate) => candidate.path === path);
    if (!worktree) return;
    // Ignored files may be all that somebody has of their work, so this too goes through the trash.
    await trashWorktree(context, worktree, mainPath({ repository, worktrees }), (step) => {
      entry.leftovers.push(step);
      context.save();
    });
  },
};

export const moveStep: StepKind<MoveStep> = {
  async obstacle({ worktreeId, from, to }, { worktrees }) {
    const worktree = worktrees.find(({ id }) => id === worktreeId);
    if (!worktree || (worktree.path !== to && worktree.path !== from))
      return `the worktree is no longer at ${to}`;
    return entryAt(from) && entryAt(to) ? `something new is at ${from}` : undefined;
  },
  async revert({ worktreeId, from, to }, { repository }) {
    const adminDir = adminDirOf(repository.commonDir, worktreeId);
    if (existsSync(to) && !existsSync(from)) await relocate(to, from, adminDir);
    else await relink(from, adminDir);
  },
};

export const lockStep: StepKind<LockStep> = {
  obstacle: async ({ worktreeId }, { worktrees }) =>
    worktrees.some(({ id }) => id === worktreeId) ? undefined : `the worktree ${worktreeId} is gone`,
  revert: async ({ worktreeId, from }, { repository }) =>
    writeLock(adminDirOf(repository.commonDir, worktreeId), from),
};

async function relocate(from: string, to: string, adminDir: string): Promise<void> {
  const follow = prepareToFollow(from);
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
  } catch (error) {
    if (systemErrorCode(error) !== 'EXDEV') throw error;
    throw new LwtError('refused', `${to} is on another filesystem`, {
      hint: 'Move the folder with mv, then run lwt repair NEW_PATH.',
    });
  }
  follow(to, true);
  await relink(to, adminDir);
}

function writeLock(adminDir: string, reason: string | null): void {
  if (reason === null) rmSync(join(adminDir, 'locked'), { force: true });
  else writeAtomically(join(adminDir, 'locked'), reason && `${reason}\n`, 0o644);
}
