import { approveSetUp, setUpWorktree } from '../../operations/create/set-up.ts';
import { say } from '../../store/messages.ts';
import type { Action } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const initAction: Action = {
  id: 'worktree-init',
  title: 'Run the init commands again',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsFolder,
  async run(context) {
    const worktree = chosenWorktree(context.state);
    await runTask(context, `Setting up ${worktree.label}`, async (workspace, ui) =>
      setUpWorktree(workspace, worktree, await approveSetUp(workspace, {}, ui), ui),
    );
    say('success', `${worktree.label} is set up`);
  },
};
