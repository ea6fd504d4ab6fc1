import { digest } from '../../base/digest.ts';
import { entriesInCommit, filesMatching, readIndexState } from '../../git/index-entries.ts';
import { readStatus } from '../../git/status.ts';
import { newerThan, readUncommitted, type UncommittedWork } from '../../git/uncommitted.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import type { JournalEntry, StepOf, TrashStep } from '../../storage/journal-format.ts';
import { fingerprint } from '../../system/files.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import type { StepKind } from './step-context.ts';
import { changesObstacle, trashObstacle, trashStep, trashWorktree } from './trash-step.ts';

type AddWorktreeStep = StepOf<'add-worktree'>;

export const addWorktreeStep: StepKind<AddWorktreeStep> = {
  undo: {
    async obstacle(step, outlook) {
      const worktree = outlook.worktrees.find(({ path }) => path === step.path);
      if (!worktree) return undefined;
      const changed = (await readChanges(step, worktree)).newer;
      const newer = changed.filter((path) => !outlook.replaced.has(`${worktree.id}/${path}`));
      // Git locks a worktree, and leaves its HEAD blank, until it has made it.
      const isHalfMade = step.changes === undefined && worktree.lockReason !== null;
      const made = isHalfMade
        ? { ...worktree, lockReason: null, branch: step.branch, head: step.head }
        : worktree;
      outlook.worktrees = outlook.worktrees.map((each) => (each === worktree ? made : each));
      return changesObstacle(worktree, newer) ?? trashObstacle(outlook, made, step);
    },
    async run(step, context) {
      const { repository, entry } = context;
      const earlier = leftoverOf(entry, step);
      if (earlier) return trashStep.redo.run(earlier, context);
      const worktree = (await listWorktrees(repository)).find(({ path }) => path === step.path);
      if (!worktree) return;
      const { now, newer } = await readChanges(step, worktree);
      const obstacle = changesObstacle(worktree, newer);
      if (obstacle) throw new NewerWork(obstacle);
      // Ignored files may be all that somebody has of their work, so this too goes through the trash.
      await trashWorktree(context, { ...worktree, head: worktree.head && step.head }, now, (leftover) => {
        entry.leftovers.push(leftover);
        context.save();
      });
    },
  },
  redo: {
    async obstacle(step, outlook) {
      const leftover = leftoverOf(outlook.entry, step);
      return leftover && trashStep.undo.obstacle(leftover, outlook);
    },
    async run(step, context) {
      const leftover = leftoverOf(context.entry, step);
      if (leftover) await trashStep.undo.run(leftover, context);
    },
  },
};

function leftoverOf({ leftovers }: JournalEntry, step: AddWorktreeStep): TrashStep | undefined {
  return leftovers.findLast(({ path, isRestored }) => path === step.path && !isRestored);
}

/** Its uncommitted changes, and those among them that lwt did not leave there. */
async function readChanges(
  step: AddWorktreeStep,
  worktree: Worktree,
): Promise<{ now: UncommittedWork; newer: string[] }> {
  const now = worktree.isMissing ? [] : await readUncommitted(worktree.path);
  if (step.changesDigest && step.changesDigest === (await digestOfChanges(worktree)))
    return { now, newer: [] };
  if (step.changes) return { now, newer: newerThan(step.changes, now) };
  // Git had not finished, so files may be missing, and those that it wrote may not be in the index.
  const present = now.filter(([, content]) => content !== '').map(([path]) => path);
  const written = new Set(await filesMatching(worktree, await entriesInCommit(worktree, step.head, present)));
  return { now, newer: present.filter((path) => !written.has(path)) };
}

/** As version 1 of the journal computed it. */
async function digestOfChanges(worktree: Worktree): Promise<string> {
  const paths = worktree.isMissing ? [] : (await readStatus(worktree.path)).files.map(({ path }) => path);
  const { entries } = await readIndexState(worktree, paths);
  return digest(
    'sha1',
    JSON.stringify([entries, paths, paths.map((path) => fingerprint(worktree.path, path))]),
  );
}
