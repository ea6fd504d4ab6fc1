import { count } from '../../format/words.ts';
import { branchOf } from '../../git/worktrees.ts';
import { keyOf } from '../action-keys.ts';
import type { AppState } from '../state.ts';
import { isPaused } from './pane-layout.ts';
import { selectedWorktreeRow } from './worktree-rows.ts';
/** What is paused, and which key goes on from where the user is. */
export function bannerText(state: AppState): { what: string; next: string } | undefined {
  if (!isPaused(state)) return undefined;
  const { pausedSync, focus } = state;
  const { worktree, status } = selectedWorktreeRow(state) ?? {};
  if (!worktree?.operation)
    return {
      what: `The sync is paused at ${pausedSync?.branch}`,
      next: `${keyOf('stack-sync')} continues or aborts`,
    };
  const isSync = pausedSync?.branch === branchOf(worktree);
  const what = `${isSync ? 'Sync paused: ' : ''}${worktree.label} is ${[worktree.operation, worktree.progress].join(' ').trim()}`;
  const goOn = keyOf(
    { worktrees: 'worktree-rename', status: 'status-operation', log: 'log-operation' }[focus],
  );
  if (!status?.conflicted)
    return {
      what,
      next: `${goOn} ${worktree.operation === 'bisecting' ? 'ends it' : 'continues or aborts'}`,
    };
  const keys = [...(focus === 'status' ? [] : [keyOf('nav-focus-status')]), keyOf('status-open')].join(', ');
  return { what, next: `${keys} settles ${count(status.conflicted, 'file')} · ${goOn} aborts` };
}
