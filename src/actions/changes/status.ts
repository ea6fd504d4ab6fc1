import { join } from 'node:path';
import { count } from '../../format/words.ts';
import { filesWithMarkers } from '../../git/conflict-markers.ts';
import { touchedPaths } from '../../git/status.ts';
import { editFile } from '../../launchers/editor.ts';
import { copyChanges, discardChanges, toggleStaged } from '../../operations/changes/changes.ts';
import { fingerprintsOf } from '../../operations/journal/files-step.ts';
import { undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { noteIrreversible } from '../../store/repository.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { type StatusRow, selectedStatusRow, statusRows } from '../../store/selectors/status-rows.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { toggleFolder } from '../../store/view.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { pickOtherWorktree } from '../worktrees/pick-worktree.ts';
import { mayKeepMarkers } from './conflict-markers.ts';
import { continueOrAbort } from './continue-or-abort.ts';
import { viewChanges } from './diff.ts';

export const statusActions: Action[] = [
  {
    id: 'status-operation',
    title: 'Continue or abort the rebase, merge or paused sync',
    scope: 'status',
    keys: ['m'],
    hint: 'continue/abort',
    whyDisabled: (state) =>
      selectedWorktree(state)?.operation || state.pausedSync ? undefined : 'Nothing is in progress',
    run: continueOrAbort,
  },
  onRow(
    { id: 'status-stage-file', title: 'Stage or unstage', keys: ['s', 'space'], hint: 'stage' },
    async ({ state, live }, row) => {
      const unstaged = row.files.filter((file) => file.unstaged !== '.').map(({ path }) => path);
      if (!(await mayKeepMarkers(await filesWithMarkers(chosenWorktree(state), unstaged), 'Stage'))) return;
      await toggleStaged(chosenWorktree(state), row.files);
      noteIrreversible(`${unstaged.length > 0 ? 'Staging' : 'Unstaging'} ${row.path}`);
      await live?.readStatusNow(chosenWorktree(state));
    },
  ),
  onRow(
    { id: 'status-open', title: 'Show the diff, or fold the folder', keys: ['enter'], hint: 'open' },
    (context, row) => (row.isFolder ? toggleFolder(row.path) : viewChanges(context, row)),
  ),
  onRow(
    { id: 'status-edit-file', title: 'Edit the file', keys: ['e'], hint: 'edit' },
    async (context, row) => {
      const { path: cwd } = chosenWorktree(context.state);
      await runTask(context, `Editing ${row.name}`, async ({ config }, ui) =>
        ui.terminal?.lend((output) => editFile(config.settings.editor, join(cwd, row.path), { cwd, output })),
      );
    },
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
