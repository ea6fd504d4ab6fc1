import type { Worktree } from '../../git/worktrees.ts';
import { recordJump } from '../../operations/worktrees/jump.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { SORT_MODES } from '../../store/state.ts';
import { setState } from '../../store/store.ts';
import { nextInCycle } from '../../store/view.ts';
import type { Action, Tui } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { mayLeave } from '../machinery/task.ts';

export const worktreeActions: Action[] = [
  {
    id: 'worktree-jump',
    title: 'Jump to the worktree: quit and change directory',
    scope: 'worktrees',
    keys: ['enter'],
    hint: 'jump',
    whyDisabled: needsFolder,
    run: (context) => jumpTo(context, chosenWorktree(context.state)),
  },
  {
    id: 'nav-sort-cycle',
    title: 'Sort by path, last commit or last switch',
    scope: 'global',
    keys: ['s'],
    run: ({ state }) => setState({ sortMode: nextInCycle(SORT_MODES, state.sortMode) }),
  },
  {
    id: 'git-refresh',
    title: 'Refresh',
    scope: 'global',
    keys: ['r'],
    run({ live }) {
      void live?.refresh().then(() => say('info', 'Refreshed'));
    },
  },
];

export async function jumpTo({ finish }: Tui, worktree: Worktree): Promise<void> {
  await recordJump(currentWorkspace(), worktree);
  if (await mayLeave()) finish(worktree);
}
