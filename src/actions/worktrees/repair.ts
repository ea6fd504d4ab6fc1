import { whyUnlinked } from '../../operations/worktrees/missing-folder.ts';
import { repairWorktrees } from '../../operations/worktrees/repair.ts';
import { say } from '../../store/messages.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { askPath } from './relocate.ts';

export const repairAction: Action = {
  id: 'worktree-repair',
  title: 'Repair worktrees that were moved by hand',
  scope: 'worktrees',
  keys: [],
  run: repair,
};

async function repair(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const movedTo =
    worktree.isMissing && !whyUnlinked(worktree)
      ? [await askPath(`Where is ${worktree.label} now?`, worktree.path)]
      : [];
  if (!movedTo.every((path) => path !== undefined)) return;
  const repaired = await runTask(context, 'Repairing', (workspace) => repairWorktrees(workspace, movedTo));
  say('success', repaired.length > 0 ? `Repaired: ${repaired.join('; ')}` : 'Nothing needed repair');
}
