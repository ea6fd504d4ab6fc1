import { selectedStatusRow } from '../store/selectors/status-rows.ts';
import { toggleFolder } from '../store/view.ts';
import type { Action } from './action.ts';

export const statusActions: Action[] = [
  {
    id: 'status-open',
    title: 'Collapse or expand the folder',
    scope: 'status',
    keys: ['enter'],
    hint: 'fold',
    whyDisabled: (state) => (selectedStatusRow(state)?.isFolder ? undefined : 'No folder is selected'),
    run: ({ state }) => toggleFolder(selectedStatusRow(state)?.path ?? ''),
  },
];
