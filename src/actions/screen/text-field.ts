import { editField, replaceFieldValue } from '../../store/field.ts';
import type { Action } from '../machinery/action.ts';

/** The first key of each is the one that `editText` knows it by. */
const EDITS: [id: string, title: string, keys: string[]][] = [
  ['field-left', 'Cursor left', ['left']],
  ['field-right', 'Cursor right', ['right']],
  ['field-word-left', 'Cursor a word left', ['alt+b', 'alt+left', 'ctrl+left']],
  ['field-word-right', 'Cursor a word right', ['alt+f', 'alt+right', 'ctrl+right']],
  ['field-start', 'Cursor to the start', ['home', 'ctrl+a']],
  ['field-end', 'Cursor to the end', ['end', 'ctrl+e']],
  ['field-backspace', 'Delete the character before the cursor', ['backspace', 'ctrl+h']],
  ['field-delete', 'Delete the character at the cursor', ['delete', 'ctrl+d']],
  ['field-delete-word', 'Delete the word before the cursor', ['ctrl+w', 'alt+backspace']],
  ['field-delete-next-word', 'Delete the word after the cursor', ['alt+d']],
];

export const textFieldActions: Action[] = [
  {
    id: 'field-clear',
    title: 'Clear the text',
    scope: 'field',
    keys: ['ctrl+u'],
    hint: 'clear',
    run: () => replaceFieldValue(''),
  },
  ...EDITS.map(
    ([id, title, keys]): Action => ({ id, title, scope: 'field', keys, run: () => editField(keys[0] ?? '') }),
  ),
  // At the end of the text there is nothing to delete, and the key goes to the previous row.
  {
    id: 'field-delete-rest',
    title: 'Delete from the cursor to the end',
    scope: 'mid-text',
    keys: ['ctrl+k'],
    run: () => editField('ctrl+k'),
  },
];
