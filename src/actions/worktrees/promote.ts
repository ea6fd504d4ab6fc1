import { abbreviateHome } from '../../base/paths.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { moveBranchOut, promotesOutward } from '../../operations/worktrees/move-out.ts';
import { promote } from '../../operations/worktrees/promote.ts';
import { undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm, showFailure } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const promoteAction: Action = {
  id: 'worktree-promote',
  title: 'Promote: swap branches with the main checkout, or move its branch out',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsFolder,
  run: swap,
};

async function swap(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  if (promotesOutward(currentWorkspace(), worktree)) return moveOut(context, worktree);
  const lines = [
    'The two swap branches; untracked and ignored files stay where they are. Promote again to swap back.',
  ];
  if (!(await confirm(`Promote ${worktree.branch ?? worktree.label}?`, lines, 'Swap'))) return;
  const { main } = await runTask(context, 'Promoting', (workspace, ui) => promote(workspace, worktree, ui));
  say('success', `${main.label} now has ${main.branch ?? 'a detached commit'}. ${undoHint()}`);
}

async function moveOut(context: ActionContext, main: Worktree): Promise<void> {
  const lines = ['It takes the uncommitted changes along. The main checkout returns to the default branch.'];
  if (
    main.branch !== context.state.base?.name &&
    !(await confirm(`Give ${main.branch ?? 'it'} a worktree of its own?`, lines, 'Move it out'))
  )
    return;
  const { worktree, setUpFailure } = await runTask(context, 'Moving out', (workspace, ui) =>
    moveBranchOut(workspace, main, {}, ui),
  );
  selectWorktree(worktree.id);
  if (setUpFailure) await showFailure('Setting up failed', setUpFailure);
  else say('success', `${worktree.branch} is now in ${abbreviateHome(worktree.path)}. ${undoHint()}`);
}
