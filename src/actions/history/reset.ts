import { firstFew } from '../../base/first-few.ts';
import { count } from '../../format/words.ts';
import { planReset, resetWorktree } from '../../operations/history/reset.ts';
import { undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { Action } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const resetAction: Action = {
  id: 'worktree-reset',
  title: 'Reset the branch to its base',
  scope: 'worktrees',
  keys: [],
  whyDisabled: needsFolder,
  async run(context) {
    const worktree = chosenWorktree(context.state);
    const { name, commit, dropped, changes } = await planReset(currentWorkspace(), worktree, undefined, {
      notice: () => undefined,
    });
    if (commit === worktree.head && changes.size === 0)
      return say('info', `${worktree.label} is at ${name} already`);
    const lines = [
      ...(dropped > 0 ? [`  ! The branch loses ${count(dropped, 'commit')}`] : []),
      ...(changes.size > 0
        ? [`  ! ${count(changes.size, 'changed file')}: ${firstFew([...changes.keys()], 12)}`]
        : []),
      'Untracked files stay. Undo brings it all back.',
    ];
    if (!(await confirm(`Reset ${worktree.label} to ${name}?`, lines, 'Reset'))) return;
    await runTask(context, 'Resetting', (workspace, ui) =>
      resetWorktree(workspace, worktree, { discards: changes }, ui),
    );
    say('success', `${worktree.label} is now at ${name}. ${undoHint()}`);
  },
};
