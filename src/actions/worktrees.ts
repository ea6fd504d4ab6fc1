import { recordJump } from '../operations/jump.ts';
import { say } from '../store/messages.ts';
import { openedRepository } from '../store/repository.ts';
import { setState } from '../store/store.ts';
import { nextInCycle, SORT_MODES } from '../store/view.ts';
import type { Action } from './action.ts';
import { chosenWorktree, needsFolder } from './requirements.ts';

export const worktreeActions: Action[] = [
  {
    id: 'worktree-jump',
    title: 'Jump to the worktree: quit and change directory',
    scope: 'worktrees',
    keys: ['enter'],
    hint: 'jump',
    whyDisabled: needsFolder,
    async run({ state, finish }) {
      const worktree = chosenWorktree(state);
      await recordJump(openedRepository(), worktree);
      finish(worktree);
    },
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
