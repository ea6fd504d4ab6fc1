import { promote } from '../../operations/worktrees/promote.ts';
import { undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const promoteAction: Action = {
  id: 'worktree-promote',
  title: 'Promote: swap branches with the main checkout',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsFolder,
  run: swap,
};

async function swap(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const lines = [
    'The two swap branches; untracked and ignored files stay where they are. Promote again to swap back.',
  ];
  if (!(await confirm(`Promote ${worktree.branch ?? worktree.label}?`, lines, 'Swap'))) return;
  const { main } = await runTask(context, 'Promoting', (workspace, ui) => promote(workspace, worktree, ui));
  say('success', `${main.label} now has ${main.branch ?? 'a detached commit'}. ${undoHint()}`);
}
