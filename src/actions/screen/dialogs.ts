import { closeDialog, topDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { replaceFieldValue } from '../../store/field.ts';
import { moveSelection } from '../../store/navigation.ts';
import { type ChoiceDialog, type ChoiceRow, choiceRows } from '../../store/selectors/choice-rows.ts';
import { fieldValue } from '../../store/selectors/field.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { AppState } from '../../store/state.ts';
import { toggled } from '../../store/view.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { clearQuery } from './filter.ts';
import { moveByPages } from './navigation.ts';

export const dialogActions: Action[] = [
  { id: 'picker-choose', title: 'Choose', scope: 'picker', keys: ['enter'], hint: 'choose', run: choose },
  {
    id: 'picker-cancel',
    title: 'Cancel',
    scope: 'picker',
    keys: ['esc', 'ctrl+c'],
    hint: 'cancel',
    run: close,
  },
  {
    id: 'picker-log',
    title: "Read the selected check's log",
    scope: 'picker',
    keys: ['ctrl+v'],
    hint: 'log',
    whyDisabled: (state) => (topDialogOf(state, 'picker')?.showLog ? undefined : 'These are not checks'),
    run({ state }) {
      const [dialog, item] = [topDialogOf(state, 'picker'), selectedChoice(state)?.item];
      closeDialog(dialog);
      return item && dialog?.showLog?.(item.value);
    },
  },
  { id: 'prompt-submit', title: 'Confirm', scope: 'prompt', keys: ['enter'], hint: 'confirm', run: submit },
  {
    id: 'prompt-cancel',
    title: 'Cancel',
    scope: 'prompt',
    keys: ['esc', 'ctrl+c'],
    hint: 'cancel',
    run: close,
  },
  {
    id: 'prompt-earlier',
    title: 'Recall an earlier answer',
    scope: 'prompt',
    keys: ['up'],
    hint: 'recall',
    whyDisabled: (state) =>
      topDialogOf(state, 'prompt')?.suggestions?.length ? undefined : 'Nothing to recall',
    run: ({ state }) => recall(state, 1),
  },
  {
    id: 'prompt-later',
    title: 'Recall a later answer',
    scope: 'prompt',
    keys: ['down'],
    run: ({ state }) => recall(state, -1),
  },
  {
    id: 'prompt-complete',
    title: 'Fill in the selected suggestion',
    scope: 'prompt',
    keys: ['tab'],
    run: ({ state }) => replaceFieldValue(selectedChoice(state)?.text ?? fieldValue(state) ?? ''),
  },
  {
    id: 'checklist-toggle',
    title: 'Tick or untick',
    scope: 'checklist',
    keys: ['space', 'x'],
    hint: 'tick',
    run: toggle,
  },
  {
    id: 'checklist-all',
    title: 'Tick all or none',
    scope: 'checklist',
    keys: ['a'],
    hint: 'all',
    run: toggleAll,
  },
  {
    id: 'taskboard-add',
    title: "Add a task to the selected one's worktree",
    scope: 'taskboard',
    keys: ['a'],
    hint: 'add',
    run({ state }) {
      const dialog = topDialogOf(state, 'checklist');
      dialog?.onAdd?.(selectedChoice(state)?.item.value);
      closeDialog(dialog);
    },
  },
  {
    id: 'checklist-confirm',
    title: 'Go ahead with the ticked rows',
    scope: 'checklist',
    keys: ['enter'],
    hint: 'confirm',
    run({ state }) {
      const dialog = topDialogOf(state, 'checklist');
      closeDialog(
        dialog,
        dialog?.items.filter((_, index) => dialog.ticked.has(index)).map(({ value }) => value),
      );
    },
  },
  {
    id: 'task-cancel',
    title: 'Stop the task',
    scope: 'task',
    keys: ['ctrl+c'],
    hint: 'stop',
    run: ({ state }) => state.tasks.find(({ id }) => id === topDialogOf(state, 'task')?.taskId)?.cancel(),
  },
  {
    id: 'task-hide',
    title: 'Let it go on in the background',
    scope: 'task',
    keys: ['esc', 'q'],
    hint: 'hide',
    run(context) {
      const task = context.state.tasks.find(({ id }) => id === topDialogOf(context.state, 'task')?.taskId);
      if (task) task.holdsKeys = false;
      close(context);
    },
  },
  {
    id: 'dialog-close',
    title: 'Close',
    scope: 'dialog',
    keys: ['esc', 'q', 'ctrl+c'],
    hint: 'close',
    run(context) {
      const isEscape = context.event?.type === 'key' && context.event.name === 'esc';
      const diff = topDialogOf(context.state, 'diff');
      if (isEscape && diff?.rangeStart !== undefined) updateDialog(diff, { rangeStart: undefined });
      else if (!(isEscape && clearQuery(context.state))) close(context);
    },
  },
  { id: 'viewer-page-down', title: 'Down a page', scope: 'viewer', keys: ['space'], run: moveByPages(1) },
  { id: 'viewer-close', title: 'Close', scope: 'viewer', keys: ['enter', '?'], run: close },
];

function close({ state }: ActionContext): void {
  closeDialog(topDialog(state));
}

function selectedChoice(state: AppState): ChoiceRow | undefined {
  const dialog = topDialog(state) as ChoiceDialog;
  return choiceRows(state, dialog)[listView(state, dialog.id).index];
}

function choose({ state }: ActionContext): void {
  const item = selectedChoice(state)?.item;
  if (item && !item.whyDisabled) closeDialog(topDialog(state), item.value);
}

function submit({ state }: ActionContext): void {
  const dialog = topDialogOf(state, 'prompt');
  const value = selectedChoice(state)?.text ?? fieldValue(state) ?? '';
  if (dialog?.review?.(value).problem !== undefined) replaceFieldValue(value);
  else closeDialog(dialog, value);
}

/** Walks through the suggestions as a shell walks its history, or through their list where it is shown. */
function recall(state: AppState, step: 1 | -1): void {
  const dialog = topDialogOf(state, 'prompt');
  if (!dialog?.suggestions) return;
  if (selectedChoice(state)) {
    moveSelection(dialog.id, -step);
    return;
  }
  const { text, draft = '' } = dialog;
  const place = dialog.suggestions.indexOf(text);
  if (place === -1 && step === -1) return;
  if (place === -1) updateDialog(dialog, { draft: text });
  replaceFieldValue(dialog.suggestions[Math.min(place + step, dialog.suggestions.length - 1)] ?? draft);
}

function toggle({ state }: ActionContext): void {
  const dialog = topDialogOf(state, 'checklist');
  const row = selectedChoice(state);
  if (!dialog || !row || row.item.whyDisabled) return;
  const ticked = toggled(dialog.ticked, Number(row.key));
  updateDialog(dialog, { ticked });
  dialog.onToggle?.(row.item.value, ticked.has(Number(row.key)));
}

function toggleAll({ state }: ActionContext): void {
  const dialog = topDialogOf(state, 'checklist');
  if (!dialog) return;
  const possible = dialog.items.flatMap(({ whyDisabled }, index) => (whyDisabled ? [] : index));
  const isTicking = dialog.ticked.size < possible.length;
  updateDialog(dialog, { ticked: new Set(isTicking ? possible : []) });
  for (const index of possible)
    if (dialog.ticked.has(index) !== isTicking) dialog.onToggle?.(dialog.items[index]?.value, isTicking);
}
