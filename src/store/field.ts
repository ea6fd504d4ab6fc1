import { editText } from '../terminal/text-editing.ts';
import { activeListId, topDialog, updateDialog } from './dialogs.ts';
import { listState, updateList } from './lists.ts';
import { jumpToMatch } from './navigation.ts';
import { fieldId, fieldText } from './selectors/field.ts';
import { getState, setState } from './store.ts';

/** Takes the text before the cursor, after the user has typed or pasted. */
export function typeInField(beforeCursor: string): void {
  const { text = '', cursor = 0 } = fieldText(getState()) ?? {};
  setFieldValue(beforeCursor + text.slice(cursor));
}

/** Does what an editing key does, such as `home` or `ctrl+k`. */
export function editField(keyName: string): void {
  const before = fieldText(getState());
  if (!before) return;
  const { text, cursor } = editText(before, { type: 'key', name: keyName });
  if (text !== before.text) setFieldValue(text);
  placeCursor(text.length - cursor);
}

function setFieldValue(value: string): void {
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
  setFieldValue(value);
  sendCursorToEnd();
}

export function sendCursorToEnd(): void {
  placeCursor(0);
}

function placeCursor(fromEnd: number): void {
  const state = getState();
  setState({ fieldRevision: state.fieldRevision + 1, fieldCursor: { field: fieldId(state), fromEnd } });
}
