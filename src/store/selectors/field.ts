import type { EditedText } from '../../terminal/text-editing.ts';
import { activeListId, topDialog } from '../dialogs.ts';
import { listState } from '../lists.ts';
import type { AppState } from '../state.ts';

/** The text of the field that has the keys, if one does. */
export function fieldValue(state: AppState): string | undefined {
  const dialog = topDialog(state);
  if (dialog?.kind === 'prompt') return dialog.text;
  if (dialog?.kind === 'composer') return dialog.isEditingSubject ? dialog.subject : undefined;
  const list = listState(state, activeListId(state));
  return list.editing && list[list.editing];
}

/** The text of the field that has the keys, with its cursor. */
export function fieldText(state: AppState): EditedText | undefined {
  const text = fieldValue(state);
  const fromEnd = state.fieldCursor?.field === fieldId(state) ? state.fieldCursor.fromEnd : 0;
  return text === undefined ? undefined : { text, cursor: Math.max(0, text.length - fromEnd) };
}

export function fieldId(state: AppState): string {
  return `${activeListId(state)} ${listState(state, activeListId(state)).editing}`;
}
