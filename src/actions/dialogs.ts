import { closeDialog, topDialog } from '../store/dialogs.ts';
import type { Action } from './action.ts';
import { clearQuery } from './filter.ts';
import { moveByPages } from './navigation.ts';

export const dialogActions: Action[] = [
  {
    id: 'dialog-close',
    title: 'Close',
    scope: 'dialog',
    keys: ['esc', 'q', 'ctrl+c'],
    hint: 'close',
    run({ state, event }) {
      const isEscape = event?.type === 'key' && event.name === 'esc';
      if (!(isEscape && clearQuery(state))) closeDialog(topDialog(state));
    },
  },
  { id: 'viewer-page-down', title: 'Down a page', scope: 'viewer', keys: ['space'], run: moveByPages(1) },
  {
    id: 'viewer-close',
    title: 'Close',
    scope: 'viewer',
    keys: ['enter', '?'],
    run: ({ state }) => closeDialog(topDialog(state)),
  },
];
