import { idOf } from '../../forge/tracker.ts';
import type { BoardCard } from '../../operations/issues/issues.ts';
import { readBoard } from '../../operations/issues/issues.ts';
import { closeDialog, openDialog, topDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { listState } from '../../store/lists.ts';
import { moveSelection, selectWorktree } from '../../store/navigation.ts';
import { cardRows } from '../../store/selectors/board.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { AppState } from '../../store/state.ts';
import { startIssue } from '../create/create-from-forge.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { needsTracker } from '../machinery/requirements.ts';
import { ONLY_ASKS, runTask } from '../machinery/task.ts';
import { askAndMove, composeIssue, openIssue } from './issues.ts';

const needsCard = (state: AppState): string | undefined =>
  selectedCard(state) ? undefined : 'This column is empty';

export const boardActions: Action[] = [
  {
    id: 'issue-board',
    title: 'The board: the active sprint, or the open issues',
    scope: 'global',
    keys: ['E'],
    whyDisabled: needsTracker,
    async run(context) {
      const board = await fetchBoard(context);
      void openDialog({
        kind: 'board',
        ...board,
        column: Math.max(
          0,
          board.columns.findIndex(({ cards }) => cards.length > 0),
        ),
      });
    },
  },
  {
    id: 'board-start',
    title: 'Start a worktree for the issue, or go to the one that it has',
    scope: 'board',
    keys: ['enter'],
    hint: 'start',
    whyDisabled: needsCard,
    async run(context) {
      const card = selectedCard(context.state) as BoardCard;
      closeDialog(topDialog(context.state));
      if (card.worktree) selectWorktree(card.worktree.id);
      else await startIssue(context, idOf(card));
    },
  },
  {
    id: 'board-left',
    title: 'The column before',
    scope: 'board',
    keys: ['h', 'left', 'shift+tab'],
    run: ({ state }) => stepColumn(state, -1),
  },
  {
    id: 'board-right',
    title: 'The next column',
    scope: 'board',
    keys: ['l', 'right', 'tab'],
    hint: 'column',
    run: ({ state }) => stepColumn(state, 1),
  },
  {
    id: 'board-open',
    title: 'Open the issue in the browser',
    scope: 'board',
    keys: ['o'],
    hint: 'open',
    whyDisabled: needsCard,
    run: ({ state }) => openIssue(idOf(selectedCard(state) as BoardCard)),
  },
  {
    id: 'board-move',
    title: 'Move the issue to another status',
    scope: 'board',
    keys: ['m'],
    hint: 'move',
    whyDisabled: needsCard,
    async run(context) {
      const { columns = [] } = topDialogOf(context.state, 'board') ?? {};
      await askAndMove(
        context,
        idOf(selectedCard(context.state) as BoardCard),
        columns.map(({ name, cards }) => cards[0]?.status ?? name),
      );
      await refreshBoard(context);
    },
  },
  {
    id: 'board-create',
    title: 'Create an issue',
    scope: 'board',
    keys: ['c'],
    hint: 'new',
    run: async (context) =>
      (await composeIssue(context)) ? closeDialog(topDialog(context.state)) : refreshBoard(context),
  },
  { id: 'board-refresh', title: 'Fetch the board again', scope: 'board', keys: ['r'], run: refreshBoard },
];

function fetchBoard(context: ActionContext): ReturnType<typeof readBoard> {
  return runTask(
    context,
    'Fetching the board',
    (workspace, { signal }) => readBoard(workspace, signal),
    ONLY_ASKS,
  );
}

async function refreshBoard(context: ActionContext): Promise<void> {
  const dialog = topDialogOf(context.state, 'board');
  if (dialog) updateDialog(dialog, await fetchBoard(context));
}

function stepColumn(state: AppState, step: number): void {
  const dialog = topDialogOf(state, 'board');
  if (!dialog?.columns[dialog.column + step]) return;
  updateDialog(dialog, { column: dialog.column + step });
  moveSelection(dialog.id, 0);
}

function selectedCard(state: AppState): BoardCard | undefined {
  const dialog = topDialogOf(state, 'board');
  return (
    dialog &&
    cardRows(dialog, dialog.column, listState(state, dialog.id).filter)[listView(state, dialog.id).index]
      ?.card
  );
}
