import { overviewLines } from '../../format/radar-overview.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { sync } from '../../operations/stack/sync.ts';
import { closeDialog, openDialog, showText, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { focusPane, moveSelection, selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { radarChoice, selectedRadarRow } from '../../store/selectors/radar-rows.ts';
import type { AppState } from '../../store/state.ts';
import { runSync } from '../changes/continue-or-abort.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';

const SCROLL_LINES = 5;

export const radarActions: Action[] = [
  {
    id: 'radar-show',
    title: 'Conflict radar: which worktrees will collide',
    scope: 'global',
    keys: ['V'],
    hint: 'conflicts',
    run: showRadar,
  },
  {
    id: 'radar-go',
    title: 'Go to the worktree',
    scope: 'radar',
    keys: ['enter'],
    hint: 'go to',
    whyDisabled: needsChoice,
    run: ({ state }) => void leaveFor(state),
  },
  {
    id: 'radar-sync',
    title: "Sync the worktree's stack",
    scope: 'radar',
    keys: ['B', 's'],
    hint: 'sync',
    whyDisabled: needsChoice,
    run(context) {
      const worktree = leaveFor(context.state);
      if (worktree) runSync(context, (workspace, ui) => sync(workspace, worktree, ui));
    },
  },
  {
    id: 'radar-next-rival',
    title: 'Compare it with the next one that it meets there',
    scope: 'radar',
    keys: ['tab'],
    hint: 'next rival',
    whyDisabled: needsChoice,
    run({ state }) {
      const dialog = topDialogOf(state, 'radar');
      const key = dialog && selectedRadarRow(state, dialog)?.key;
      if (dialog && key)
        updateDialog(dialog, { turned: { key, times: radarChoice(state, dialog)?.place[0] ?? 0 } });
    },
  },
  {
    id: 'radar-hunks-down',
    title: 'Scroll the hunks down',
    scope: 'radar',
    keys: ['J'],
    hint: 'scroll',
    run: () => moveSelection('hunks', SCROLL_LINES),
  },
  {
    id: 'radar-hunks-up',
    title: 'Scroll the hunks up',
    scope: 'radar',
    keys: ['K'],
    run: () => moveSelection('hunks', -SCROLL_LINES),
  },
  {
    id: 'radar-order',
    title: 'Show the order of absorbing that meets the fewest conflicts',
    scope: 'radar',
    keys: ['o'],
    hint: 'order',
    run({ state: { scan } }) {
      const lines = scan ? overviewLines(scan, currentWorkspace().repository.gitConfig) : [];
      return lines.length > 0 ? showText('Order', lines) : say('info', 'Any order will do');
    },
  },
];

async function showRadar(context: ActionContext): Promise<void> {
  const { live } = context;
  if (!live) return;
  await runTask(
    context,
    'Looking for conflicts',
    async (_workspace, ui) => {
      await live.catchUp();
      await live.radar.scan(ui.progress);
    },
    { changesNothing: true },
  );
  await openDialog({ kind: 'radar' });
}

function chosen(state: AppState): Worktree | undefined {
  const dialog = topDialogOf(state, 'radar');
  const id = dialog && radarChoice(state, dialog)?.side.id;
  return state.worktrees.find((worktree) => worktree.id === id);
}

function needsChoice(state: AppState): string | undefined {
  return chosen(state) ? undefined : 'No worktree is selected';
}

function leaveFor(state: AppState): Worktree | undefined {
  const worktree = chosen(state);
  closeDialog(topDialogOf(state, 'radar'));
  if (worktree) selectWorktree(worktree.id);
  focusPane('worktrees');
  return worktree;
}
