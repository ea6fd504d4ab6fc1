import { explainError, LwtError } from '../../base/errors.ts';
import { operationTarget } from '../../git/admin-folders.ts';
import { commitsWithoutCounterpart, isAncestor } from '../../git/ancestry.ts';
import { resetKeeping, startRestack, steerOperation } from '../../git/staging.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { readJournal } from '../../storage/journal.ts';
import type { JournalEntry, PendingSync } from '../../storage/journal-format.ts';
import type { Front } from '../front.ts';
import { OpenEntry } from '../journal/open-entry.ts';
import { carryOut, exclusively, reread } from '../journal/transaction.ts';
import { holderOf } from '../move-branch.ts';
import { parentOf, stackOf } from '../stack.ts';
import { keepWhatAbortDrops, requireSettled } from '../steer-operation.ts';
import type { Workspace } from '../workspace.ts';
import { land, restackAll, type SyncResult } from './restack.ts';

export const WAY_OUT =
  'Settle it there and stage the files, then run lwt sync --continue; or run lwt sync --abort.';

interface Pause {
  journal: OpenEntry;
  workspace: Workspace;
  pending: PendingSync;
  worktree: Worktree | undefined;
}

export function pausedSync({ repository }: Workspace): JournalEntry | undefined {
  return readJournal(repository.commonDir).find(({ state }) => state === 'paused');
}

/** Lets git do the waiting branch in its worktree, where a person can settle conflicts, and then goes on. */
export async function continueSync(stale: Workspace, front: Front): Promise<SyncResult[]> {
  const results = await withPause(stale, async (pause) => {
    const { journal, workspace, pending } = pause;
    const { branch, from, onto, merges } = pending;
    const { worktree, to } = await letGitFinish(pause, front);
    const { gitConfig } = workspace.repository;
    // Branches may have been renamed or absorbed meanwhile.
    const parent = parentOf(gitConfig, branch);
    const stack = stackOf(gitConfig, branch);
    const queue = [...stack.slice(stack.indexOf(branch) + 1), ...pending.queue];
    const isOnParent = await isAncestor(worktree, onto, to);
    const isByHand = !isOnParent || (await commitsWithoutCounterpart(worktree, to, from, onto)).length > 0;
    if (isByHand) journal.entry.lasting.push(`${branch} was worked on while the sync waited, and keeps that`);
    else {
      // Git moved it unrecorded. Going back and moving it again puts the move in the journal, for undo.
      await journal.pin([to]);
      await resetKeeping(worktree, from);
    }
    journal.entry.state = 'running';
    journal.save();
    return carryOut(journal, async () => {
      const plan = { ...pending, from: isByHand ? to : from, parent };
      if (isOnParent) await land(journal, await reread(workspace), plan, to);
      if (!isOnParent || (pending.parent ?? null) !== (parent ?? null))
        return restackAll(journal, workspace, [branch, ...queue], merges, front);
      const result: SyncResult = { branch, outcome: merges ? 'merged' : 'rebased', detail: pending.baseName };
      return [result, ...(await restackAll(journal, workspace, queue, merges, front))];
    });
  });
  return pausedSync(stale) ? [...results, ...(await continueSync(stale, front))] : results;
}

/** Gives up the conflicted branch, and takes back the branches that were done before it. Says how that went. */
export function abortSync(stale: Workspace, front: Front): Promise<string> {
  return withPause(stale, async ({ journal, workspace, pending, worktree }) => {
    let kept = '';
    if (worktree?.operation && isOurOperation(worktree, pending)) {
      kept = ` The changed files as they were are in ${await keepWhatAbortDrops(journal, worktree)}.`;
      await steerOperation(worktree, worktree.operation, 'abort', front);
    }
    const now = holderOf((await reread(workspace)).worktrees, pending.branch);
    const isOnParent =
      now?.head && now.head !== pending.from && (await isAncestor(now, pending.onto, now.head));
    const obstacle = isOnParent ? `${pending.branch} was finished by hand` : await journal.obstacle();
    if (obstacle) {
      journal.finish('done');
      return `The sync has ended. What it had done stays, because ${obstacle}.${kept}`;
    }
    journal.entry.state = 'undoing';
    await journal.reverse();
    journal.finish('undone');
    return `The sync was taken back.${kept}`;
  });
}

async function letGitFinish(
  { workspace, pending, worktree }: Pause,
  { signal, terminal }: Front,
): Promise<{ worktree: Worktree; to: string }> {
  if (!worktree)
    throw new LwtError('not_found', `No worktree has ${pending.branch} any more`, {
      hint: 'Run lwt sync --abort.',
    });
  if (worktree.operation && !isOurOperation(worktree, pending))
    throw new LwtError(
      'refused',
      `${worktree.label} is ${worktree.operation}, which this sync did not start`,
      {
        hint: 'Finish or abort that first.',
      },
    );
  const what = `Syncing ${pending.branch} in ${worktree.path}`;
  if (worktree.operation) await requireSettled(worktree, what, WAY_OUT);
  try {
    // Without git's output, whose advice is to go on without lwt.
    if (worktree.operation)
      await steerOperation(worktree, worktree.operation, 'continue', { signal, terminal });
    else if (worktree.head === pending.from) await startRestack(worktree, pending, { signal, terminal });
  } catch (error) {
    await requireSettled(worktree, what, WAY_OUT);
    const { message, details } = explainError(error);
    throw new LwtError('failed', message, { details, hint: WAY_OUT });
  }
  const now = holderOf((await reread(workspace)).worktrees, pending.branch);
  if (now?.head && !now.operation) return { worktree, to: now.head };
  throw new LwtError('conflict', `${what} has stopped again`, { hint: WAY_OUT });
}

function isOurOperation({ operation, adminDir }: Worktree, { merges, onto }: PendingSync): boolean {
  return operation === (merges ? 'merging' : 'rebasing') && operationTarget(adminDir) === onto;
}

function withPause<Result>(stale: Workspace, work: (pause: Pause) => Promise<Result>): Promise<Result> {
  return exclusively(stale.repository, async () => {
    const workspace = await reread(stale);
    const entry = pausedSync(workspace);
    if (!entry?.pending)
      throw new LwtError('not_found', 'No sync is waiting', { hint: 'Start one with lwt sync.' });
    const { pending } = entry;
    const journal = new OpenEntry(workspace.repository, entry);
    return work({ journal, workspace, pending, worktree: holderOf(workspace.worktrees, pending.branch) });
  });
}
