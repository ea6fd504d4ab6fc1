import type { Worktree } from '../git/worktrees.ts';
import { recordJump } from '../operations/jump.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import { setState } from '../store/store.ts';
import { nextInCycle, SORT_MODES } from '../store/view.ts';
import type { Action, Session } from './action.ts';
import { chosenWorktree, needsFolder } from './requirements.ts';
import { mayLeave } from './task.ts';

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

export async function jumpTo({ finish }: Session, worktree: Worktree): Promise<void> {
  await recordJump(currentWorkspace(), worktree);
  if (await mayLeave()) finish(worktree);
}
