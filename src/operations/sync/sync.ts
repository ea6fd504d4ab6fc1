import { explainError, LwtError } from '../../base/errors.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import { MergeConflict } from '../../git/rewrite.ts';
import { resetKeeping, startRestack, steerOperation } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { readJournal } from '../../storage/journal.ts';
import type { JournalEntry, PendingSync } from '../../storage/journal-format.ts';
import { findDefaultBranch } from '../default-branch.ts';
import type { Front } from '../front.ts';
import { OpenEntry } from '../journal/open-entry.ts';
import { carryOut, exclusively, reread, transact } from '../journal/transaction.ts';
import { holderOf } from '../move-branch.ts';
import { fetchAll, requireBranch } from '../remote.ts';
import { stackOf } from '../stack.ts';
import type { Workspace } from '../workspace.ts';
import { fastForwardDefault, land, restack, type SyncResult } from './restack.ts';

const WAY_OUT = 'Settle it there and stage the files, then run lwt sync --continue; or run lwt sync --abort.';

export function pausedSync({ repository }: Workspace): JournalEntry | undefined {
  return readJournal(repository.commonDir).find(({ state }) => state === 'paused');
}

/** Fetches, then puts each branch of a worktree's stack, or of every stack, on its parent. One undo reverses it all. */
export async function sync(
  stale: Workspace,
  target: Worktree | 'all',
  merges: boolean,
  front: Front,
): Promise<SyncResult[]> {
  if (pausedSync(stale))
    throw new LwtError('refused', 'An earlier sync is waiting on a conflict', { hint: WAY_OUT });
  if (remoteNames(stale.repository.gitConfig).length > 0 && !stale.config.isOffline)
    await fetchAll(stale, front);
  const results: SyncResult[] = [];
  const entry = await transact(
    stale,
    'sync',
    `sync ${target === 'all' ? 'all' : target.label}`,
    async (journal, workspace) => {
      const { repository, worktrees } = workspace;
      const defaultName = findDefaultBranch(repository, await readBranches(repository))?.name;
      const named =
        target === 'all'
          ? worktrees.flatMap((worktree) => branchOf(worktree) ?? [])
          : [requireBranch(target)];
      const queue = [...new Set(named.flatMap((branch) => stackOf(repository.gitConfig, branch)))].filter(
        (branch) => branch !== defaultName,
      );
      results.push(...(await fastForwardDefault(journal, workspace)));
      await workThrough(journal, workspace, queue, merges, results, front);
      return journal.entry;
    },
  );
  return entry.state === 'paused' ? resume(stale, results, front, true) : results;
}

export function continueSync(stale: Workspace, front: Front): Promise<SyncResult[]> {
  return resume(stale, [], front, false);
}

/** Gives up the conflicted branch, and takes back the branches that were done before it. */
export function abortSync(stale: Workspace, front: Front): Promise<void> {
  return withPaused(stale, async (journal, _workspace, worktree) => {
    const obstacle = await journal.obstacle();
    if (worktree?.operation) await steerOperation(worktree, worktree.operation, 'abort', front);
    if (obstacle) front.notice(`The branches that were already synced stay so, because ${obstacle}.`);
    else {
      journal.entry.state = 'undoing';
      await journal.reverse();
    }
    journal.finish(obstacle ? 'done' : 'undone');
  });
}

async function workThrough(
  journal: OpenEntry,
  stale: Workspace,
  queue: string[],
  merges: boolean,
  results: SyncResult[],
  front: Front,
): Promise<void> {
  for (const [index, branch] of queue.entries()) {
    const result = await restack(journal, await reread(stale), branch, merges, front);
    if ('outcome' in result) {
      results.push(result);
      continue;
    }
    journal.entry.pending = { ...result, merges, queue: queue.slice(index + 1) };
    journal.finish('paused');
    return;
  }
}

/** Lets git do the waiting branch in its worktree, where a person can settle conflicts, and then goes on. */
async function resume(
  stale: Workspace,
  results: SyncResult[],
  front: Front,
  isStarting: boolean,
): Promise<SyncResult[]> {
  const isPausedAgain = await withPaused(stale, async (journal, workspace, worktree, pending) => {
    if (!worktree)
      throw new LwtError('not_found', `No worktree has ${pending.branch} any more`, {
        hint: 'Run lwt sync --abort.',
      });
    try {
      if (worktree.operation) await steerOperation(worktree, worktree.operation, 'continue', front);
      else if (isStarting || worktree.head === pending.from) await startRestack(worktree, pending, front);
    } catch (error) {
      const conflicted = (await readStatus(worktree.path)).files
        .filter(({ isConflicted }) => isConflicted)
        .map(({ path }) => path);
      if (conflicted.length > 0)
        throw new MergeConflict(`Syncing ${pending.branch} in ${worktree.path}`, conflicted, WAY_OUT);
      throw new LwtError('failed', explainError(error).message, {
        details: explainError(error).details,
        hint: WAY_OUT,
      });
    }
    const to = holderOf((await reread(workspace)).worktrees, pending.branch)?.head;
    if (!to || !(await isAncestor(worktree, pending.onto, to)))
      throw new LwtError('refused', `${pending.branch} is not on its parent yet`, { hint: WAY_OUT });
    // Git moved it unrecorded. Going back and moving it again puts the move in the journal, for undo.
    await journal.pin([to]);
    await resetKeeping(worktree, pending.from);
    journal.entry.state = 'running';
    await carryOut(journal, async () => {
      await land(journal, await reread(workspace), pending, to);
      results.push({
        branch: pending.branch,
        outcome: pending.merges ? 'merged' : 'rebased',
        detail: pending.parent ?? 'the default branch',
      });
      await workThrough(journal, workspace, pending.queue, pending.merges, results, front);
    });
    return pausedSync(workspace) !== undefined;
  });
  return isPausedAgain ? resume(stale, results, front, true) : results;
}

function withPaused<Result>(
  stale: Workspace,
  work: (
    journal: OpenEntry,
    workspace: Workspace,
    worktree: Worktree | undefined,
    pending: PendingSync,
  ) => Promise<Result>,
): Promise<Result> {
  return exclusively(stale.repository, async () => {
    const workspace = await reread(stale);
    const entry = pausedSync(workspace);
    if (!entry?.pending)
      throw new LwtError('not_found', 'No sync is waiting', { hint: 'Start one with lwt sync.' });
    return work(
      new OpenEntry(workspace.repository, entry),
      workspace,
      holderOf(workspace.worktrees, entry.pending.branch),
      entry.pending,
    );
  });
}
