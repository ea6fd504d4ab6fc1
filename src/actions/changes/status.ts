import { count } from '../../format/words.ts';
import { touchedPaths } from '../../git/status.ts';
import { copyChanges, discardChanges } from '../../operations/changes/changes.ts';
import { fingerprintsOf } from '../../operations/journal/files-step.ts';
import { undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { type StatusRow, selectedStatusRow, statusRows } from '../../store/selectors/status-rows.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { toggleFolder } from '../../store/view.ts';
import { viewConflict } from '../conflicts/conflicts.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { pickOtherWorktree } from '../worktrees/pick-worktree.ts';
import { continueOrAbort } from './continue-or-abort.ts';
import { editInWorktree } from './edit-file.ts';
import { viewChanges } from './open-diff.ts';
import { stageAll, stageFiles } from './stage-files.ts';

export const statusActions: Action[] = [
  ...(['status', 'log'] as const).map(
    (scope): Action => ({
      id: `${scope}-operation`,
      title: 'Continue or abort the rebase, merge or paused sync',
      scope,
      keys: ['m'],
      hint: 'continue/abort',
      whyDisabled: (state) =>
        selectedWorktree(state)?.operation || state.pausedSync ? undefined : 'Nothing is in progress',
      run: continueOrAbort,
    }),
  ),
  onRow(
    { id: 'status-stage-file', title: 'Stage or unstage', keys: ['s', 'space'], hint: 'stage' },
    (context, row) => stageFiles(context, chosenWorktree(context.state), row.files, row.path),
  ),
  onRow({ id: 'status-stage-all', title: 'Stage or unstage everything', keys: ['ctrl+a'] }, (context) =>
    stageAll(context, chosenWorktree(context.state)),
  ),
  onRow(
    {
      id: 'status-open',
      title: 'Show the diff or the conflicts, or fold the folder',
      keys: ['enter'],
      hint: 'open',
    },
    (context, row) => {
      if (row.isFolder) return toggleFolder(row.path);
      return row.files[0]?.isConflicted
        ? viewConflict(chosenWorktree(context.state), row.path)
        : viewChanges(context, row);
    },
  ),
  onRow({ id: 'status-edit-file', title: 'Edit the file', keys: ['e'], hint: 'edit' }, (context, row) =>
    editInWorktree(context, chosenWorktree(context.state), row.path),
  ),
  onRow(
    { id: 'status-delete-file', title: 'Discard the changes', keys: ['D'], hint: 'discard' },
    async (context, { path, files, isFolder }) => {
      const worktree = chosenWorktree(context.state);
      const shown = fingerprintsOf(worktree.path, touchedPaths(files));
      const what = isFolder ? `${path}/ (${count(files.length, 'file')})` : path;
      if (
        !(await confirm(
          'Discard the changes?',
          [`${what} goes back to the last commit; new files are removed.`, 'Undo brings them back.'],
          'Discard',
        ))
      )
        return;
      await runTask(context, 'Discarding', (workspace, ui) =>
        discardChanges(workspace, worktree, files, what, ui, shown),
      );
      say('success', `Discarded ${what}. ${undoHint()}`);
    },
  ),
  onRow(
    { id: 'status-copy-changes', title: 'Copy the changes to another worktree', keys: ['w'] },
    async (context, { path, files }) => {
      const target = await pickOtherWorktree(context.state, `Copy the changes in ${path} to`);
      if (!target) return;
      const copied = await runTask(context, 'Copying', (workspace) =>
        copyChanges(workspace, chosenWorktree(context.state), files, target),
      );
      say(
        'success',
        copied > 0
          ? `Changed ${count(copied, 'file')} in ${target.label}. ${undoHint()}`
          : `${target.label} already has those changes`,
      );
    },
  ),
  {
    id: 'nav-next-folder',
    title: 'Next folder',
    scope: 'status',
    keys: ['ctrl+right'],
    run: ({ state }) => toFolder(state, 1),
  },
  {
    id: 'nav-previous-folder',
    title: 'Previous folder',
    scope: 'status',
    keys: ['ctrl+left'],
    run: ({ state }) => toFolder(state, -1),
  },
];

function onRow(
  binding: Omit<Action, 'scope' | 'run'>,
  run: (context: ActionContext, row: StatusRow) => unknown,
): Action {
  return {
    ...binding,
    scope: 'status',
    whyDisabled: (state) => (selectedStatusRow(state) ? undefined : 'No file is selected'),
    run: (context) => run(context, selectedStatusRow(context.state) as StatusRow),
  };
}

function toFolder(state: AppState, direction: 1 | -1): void {
  const { index } = listView(state, 'status');
  const isWanted = ({ isFolder }: StatusRow, place: number): boolean =>
    isFolder && (place - index) * direction > 0;
  const target =
    direction > 0 ? statusRows(state).findIndex(isWanted) : statusRows(state).findLastIndex(isWanted);
  if (target !== -1) selectRow('status', target);
}
