import { lockWorktree } from '../../operations/worktrees/lock.ts';
import { askText } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsLinkedWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const lockAction: Action = {
  id: 'worktree-lock',
  title: 'Lock or unlock the worktree',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsLinkedWorktree,
  run: toggleLock,
};

async function toggleLock(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const reason =
    worktree.lockReason === null ? await askText({ title: `Lock ${worktree.label}: why? (optional)` }) : null;
  if (reason === undefined) return;
  await runTask(context, 'Locking', (workspace) => lockWorktree(workspace, worktree, reason));
  say('success', `${worktree.label} is ${reason === null ? 'unlocked' : 'locked'}`);
}
