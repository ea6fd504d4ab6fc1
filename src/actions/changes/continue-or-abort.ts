import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { syncLine } from '../../format/outcomes.ts';
import { holderOf } from '../../git/worktrees.ts';
import { abortOperation, continueOperation } from '../../operations/changes/continue-or-abort.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import {
  abortSync,
  continueSync,
  isOurOperation,
  pausedSync,
  SyncPaused,
} from '../../operations/stack/paused-sync.ts';
import type { SyncResult } from '../../operations/stack/plan-restack.ts';
import type { Ui } from '../../operations/ui.ts';
import type { PendingSync } from '../../storage/journal-format.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { ask, runInBackground, runTask } from '../machinery/task.ts';

/** Continues or aborts the selected worktree's own rebase or merge, or else the whole of a paused sync. */
export async function continueOrAbort(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const pending = pausedSync(currentWorkspace())?.pending;
  const isOwn = worktree.operation && !(pending && isOurOperation(worktree, pending));
  if (pending && !isOwn) return continueOrAbortSync(context, pending);
  const choices = [
    { label: 'Continue', key: 'c', value: 'continue' },
    { label: 'Abort, and drop what has been settled so far', key: 'a', value: 'abort' },
  ];
  const way = await ask({
    title: `${worktree.label} is ${worktree.operation}`,
    choices: choices.slice(worktree.operation === 'bisecting' ? 1 : 0),
  });
  const outcome = await runTask(context, worktree.label, async (workspace, ui) =>
    way === 'abort'
      ? `Aborted.${await abortOperation(workspace, worktree, ui)}`
      : continueOperation(workspace, worktree, ui).then(() => 'Continued'),
  );
  say('success', outcome);
}

export async function continueOrAbortSync(
  context: ActionContext,
  { branch, queue }: PendingSync,
): Promise<void> {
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
    runInBackground(context, 'Syncing', async (workspace, ui) =>
      say('success', await abortSync(workspace, ui)),
    );
}

export function runSync(
  context: ActionContext,
  work: (workspace: Workspace, ui: Ui) => Promise<SyncResult[]>,
): void {
  runInBackground(context, 'Syncing', async (workspace, ui) => {
    const results = await work(workspace, ui).catch((error: unknown) => goToPausedSync(workspace, error));
    const skipped = results.filter(({ outcome }) => outcome === 'skipped');
    const summary = [
      `Synced ${results.length - skipped.length} of ${results.length}`,
      ...skipped.map(syncLine),
    ];
    say(skipped.length > 0 ? 'warning' : 'success', summary.join('. '), results.map(syncLine).join('\n'));
  });
}

/** Throws the error on. If it is a sync that waits on a conflict, that worktree is selected, and the banner says how to go on. */
export function goToPausedSync(workspace: Workspace, error: unknown): never {
  if (!(error instanceof SyncPaused)) throw error;
  const branch = pausedSync(workspace)?.pending?.branch ?? '';
  const worktree = holderOf(workspace.worktrees, branch);
  if (worktree) selectWorktree(worktree.id);
  throw new LwtError(
    'conflict',
    `Syncing ${branch} conflicts${error.files.length > 0 ? ` in ${firstFew(error.files)}` : ''}`,
  );
}
