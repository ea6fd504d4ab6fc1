import { activeListId } from './bindings.ts';
import { topDialog, updateDialog } from './dialogs.ts';
import { listState, updateList } from './lists.ts';
import { jumpToMatch } from './navigation.ts';
import type { AppState } from './state.ts';
import { getState, setState } from './store.ts';

/** The text of the field that has the keys, if one does. */
export function fieldValue(state: AppState): string | undefined {
  const dialog = topDialog(state);
  if (dialog?.kind === 'prompt') return dialog.text;
  if (dialog?.kind === 'composer') return dialog.isEditingSubject ? dialog.subject : undefined;
  const list = listState(state, activeListId(state));
  return list.editing && list[list.editing];
}

/** Takes what the user has typed. */
export function typeInField(typed: string): void {
  // The field deletes by UTF-16 unit, which would leave half of an emoji behind.
  const value = typed.replace(/\p{Surrogate}/gu, '');
  if (value !== typed) sendCursorToEnd();
  const id = activeListId(getState());
  const dialog = topDialog(getState());
  if (dialog?.kind === 'composer') updateDialog(dialog, { subject: value });
  if (dialog?.kind === 'prompt') {
    updateDialog(dialog, { text: value });
    updateList(id, { key: undefined, index: 0, offset: 0 });
  }
  const { editing } = listState(getState(), id);
  // A pane keeps its row for as long as it matches; a dialog goes to its best match.
  const key = dialog ? undefined : listState(getState(), id).key;
  if (editing === 'filter') updateList(id, { filter: value, key, index: 0, offset: 0 });
  if (editing === 'search') {
    updateList(id, { search: value });
    jumpToMatch(id, 0);
  }
}

export function replaceFieldValue(value: string): void {
  typeInField(value);
  sendCursorToEnd();
}

export function sendCursorToEnd(): void {
  setState({ fieldRevision: getState().fieldRevision + 1 });
}
