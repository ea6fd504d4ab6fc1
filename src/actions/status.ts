import { join } from 'node:path';
import { count } from '../format/words.ts';
import { editFile } from '../launchers/editor.ts';
import { copyChanges, discardChanges, toggleStaged } from '../operations/changes.ts';
import { abortOperation, continueOperation } from '../operations/steer-operation.ts';
import { say } from '../store/messages.ts';
import { selectRow } from '../store/navigation.ts';
import { listView } from '../store/selectors/list-view.ts';
import { type StatusRow, selectedStatusRow, statusRows } from '../store/selectors/status-rows.ts';
import { selectedWorktree } from '../store/selectors/worktree-rows.ts';
import type { AppState } from '../store/store.ts';
import { toggleFolder } from '../store/view.ts';
import type { Action, ActionContext } from './action.ts';
import { confirm, pickOtherWorktree } from './confirm.ts';
import { viewChanges } from './diff.ts';
import { chosenWorktree } from './requirements.ts';
import { ask, runTask } from './task.ts';

export const statusActions: Action[] = [
  {
    id: 'status-operation',
    title: 'Continue or abort the rebase or merge',
    scope: 'status',
    keys: ['m'],
    hint: 'continue/abort',
    whyDisabled: (state) => (selectedWorktree(state)?.operation ? undefined : 'Nothing is in progress'),
    run: steer,
  },
  onRow(
    { id: 'status-stage-file', title: 'Stage or unstage', keys: ['s', 'space'], hint: 'stage' },
    async ({ state, live }, row) => {
      await toggleStaged(chosenWorktree(state), row.files);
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
      await runTask(context, `Editing ${row.name}`, async ({ config }, front) =>
        front.terminal?.lend((output) =>
          editFile(config.settings.editor, join(cwd, row.path), { cwd, output }),
        ),
      );
    },
  ),
  onRow(
    { id: 'status-delete-file', title: 'Discard the changes', keys: ['D'], hint: 'discard' },
    async (context, { path, files, isFolder }) => {
      const worktree = chosenWorktree(context.state);
      const what = isFolder ? `${path}/ (${count(files.length, 'file')})` : path;
      if (
        !(await confirm(
          'Discard the changes?',
          [`${what} goes back to the last commit; new files are removed.`, 'Undo brings them back.'],
          'Discard',
        ))
      )
        return;
      await runTask(context, 'Discarding', (workspace, front) =>
        discardChanges(workspace, worktree, files, what, front),
      );
      say('success', `Discarded ${what}. Undo with u.`);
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
          ? `Changed ${count(copied, 'file')} in ${target.label}. Undo with u.`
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

async function steer(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const choices = [
    { label: 'Continue', key: 'c', value: 'continue' },
    { label: 'Abort, and drop what has been settled so far', key: 'a', value: 'abort' },
  ];
  const way = await ask({
    title: `${worktree.label} is ${worktree.operation}`,
    choices: choices.slice(worktree.operation === 'bisecting' ? 1 : 0),
  });
  const outcome = await runTask(context, worktree.label, async (workspace, front) =>
    way === 'abort'
      ? `Aborted. The changed files as they were are in ${await abortOperation(workspace, worktree, front)}`
      : continueOperation(worktree, front).then(() => 'Continued'),
  );
  say('success', outcome);
}
