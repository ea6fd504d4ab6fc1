import { LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import { syncLine } from '../format/outcomes.ts';
import { holderOf } from '../git/worktrees.ts';
import type { Front } from '../operations/front.ts';
import { abortOperation, continueOperation } from '../operations/steer-operation.ts';
import {
  abortSync,
  continueSync,
  isOurOperation,
  pausedSync,
  SyncPaused,
} from '../operations/sync/paused.ts';
import type { SyncResult } from '../operations/sync/plan-restack.ts';
import type { Workspace } from '../operations/workspace.ts';
import type { PendingSync } from '../storage/journal-format.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import type { ActionContext } from './action.ts';
import { selectWorktree } from './confirm.ts';
import { chosenWorktree } from './requirements.ts';
import { ask, runInBackground, runTask } from './task.ts';

/** Continues or aborts the selected worktree's own rebase or merge, or else the whole of a paused sync. */
export async function steer(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const pending = pausedSync(currentWorkspace())?.pending;
  const isOwn = worktree.operation && !(pending && isOurOperation(worktree, pending));
  if (pending && !isOwn) return steerSync(context, pending);
  const choices = [
    { label: 'Continue', key: 'c', value: 'continue' },
    { label: 'Abort, and drop what has been settled so far', key: 'a', value: 'abort' },
  ];
  const way = await ask({
    title: `${worktree.label} is ${worktree.operation}`,
    choices: choices.slice(worktree.operation === 'bisecting' ? 1 : 0),
  });
  const outcome = await runTask(context, worktree.label, async (workspace, front) =>
    way === 'abort'
      ? `Aborted.${await abortOperation(workspace, worktree, front)}`
      : continueOperation(workspace, worktree, front).then(() => 'Continued'),
  );
  say('success', outcome);
}

export async function steerSync(context: ActionContext, { branch, queue }: PendingSync): Promise<void> {
  const continues = await ask({
    title: `The sync is waiting on a conflict in ${branch}`,
    lines: queue.length > 0 ? [`Still to come: ${firstFew(queue, 8)}.`] : [],
    choices: [
      { label: 'Continue', key: 'c', value: true },
      { label: 'Abort, and take the whole sync back', key: 'a', value: false },
    ],
  });
  if (continues) runSync(context, continueSync);
  else
    runInBackground(context, 'Syncing', async (workspace, front) =>
      say('success', await abortSync(workspace, front)),
    );
}

export function runSync(
  context: ActionContext,
  work: (workspace: Workspace, front: Front) => Promise<SyncResult[]>,
): void {
  runInBackground(context, 'Syncing', async (workspace, front) => {
    const results = await work(workspace, front).catch((error: unknown) => {
      if (!(error instanceof SyncPaused)) throw error;
      const branch = pausedSync(workspace)?.pending?.branch ?? '';
      const worktree = holderOf(workspace.worktrees, branch);
      if (worktree) selectWorktree(worktree.id);
      throw new LwtError(
        'conflict',
        `Syncing ${branch} conflicts${error.files.length > 0 ? ` in ${firstFew(error.files)}` : ''}`,
        {
          hint: 'Settle and stage it; m then continues or aborts.',
        },
      );
    });
    const skipped = results.filter(({ outcome }) => outcome === 'skipped');
    const summary = [
      `Synced ${results.length - skipped.length} of ${results.length}`,
      ...skipped.map(syncLine),
    ];
    say(skipped.length > 0 ? 'warning' : 'success', summary.join('. '), results.map(syncLine).join('\n'));
  });
}
