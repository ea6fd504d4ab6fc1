import type { Worktree } from '../../git/worktrees.ts';
import {
  hasSwitchHooks,
  jumpDestination,
  recordJump,
  runSwitchHooks,
} from '../../operations/worktrees/jump.ts';
import { clearCaches } from '../../storage/repository-folder.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { SORT_MODES } from '../../store/state.ts';
import { setState } from '../../store/store.ts';
import { nextInCycle } from '../../store/view.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { Action, Tui } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { mayLeave, runTask } from '../machinery/task.ts';
import { colorTabFor } from './tab-color.ts';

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
  {
    id: 'cache-clear',
    title: 'Clear the caches, and read everything again',
    scope: 'global',
    keys: [],
    whyDisabled: ({ tasks }) => (tasks.length > 0 ? 'Wait for the running task' : undefined),
    run({ live, show }) {
      const workspace = currentWorkspace();
      // First, as stopping saves what has been read.
      live?.stop();
      clearCaches(workspace.repository.commonDir);
      show(workspace);
      say('success', 'The caches are cleared');
    },
  },
];

export async function jumpTo(tui: Tui, worktree: Worktree): Promise<void> {
  const workspace = currentWorkspace();
  await recordJump(workspace, worktree);
  if (!(await mayLeave())) return;
  // The screen is about to close, so what goes wrong is said on the one that is left.
  const notice = (text: string): void =>
    void process.once('exit', () => process.stderr.write(`lwt: ${sanitize(text)}\n`));
  if (hasSwitchHooks(workspace))
    await runTask(tui, 'After switching', (now, ui) => runSwitchHooks(now, worktree, {}, { ...ui, notice }), {
      changesNothing: true,
    });
  await colorTabFor(workspace, worktree);
  tui.finish({ ...worktree, path: jumpDestination(workspace, worktree) });
}
