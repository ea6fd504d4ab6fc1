import { activeListId } from '../../store/dialogs.ts';
import { moveSelection, selectRow } from '../../store/navigation.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { Action } from '../machinery/action.ts';

export function moveBy(rows: number): Action['run'] {
  return ({ state }) => moveSelection(activeListId(state), rows);
}

export function moveByPages(pages: number): Action['run'] {
  return ({ state }) => {
    const id = activeListId(state);
    moveSelection(
      id,
      Math.sign(pages) * Math.max(1, Math.floor(listView(state, id).area.height * Math.abs(pages))),
    );
  };
}

export const navigationActions: Action[] = [
  { id: 'nav-down', title: 'Down', scope: 'list', keys: ['j', 'down'], run: moveBy(1) },
  { id: 'nav-up', title: 'Up', scope: 'list', keys: ['k', 'up'], run: moveBy(-1) },
  {
    id: 'nav-page-down',
    title: 'Down a page',
    scope: 'list',
    keys: ['pgdown', 'ctrl+f'],
    run: moveByPages(1),
  },
  { id: 'nav-page-up', title: 'Up a page', scope: 'list', keys: ['pgup', 'ctrl+b'], run: moveByPages(-1) },
  { id: 'nav-half-down', title: 'Down half a page', scope: 'list', keys: ['ctrl+d'], run: moveByPages(0.5) },
  { id: 'nav-half-up', title: 'Up half a page', scope: 'list', keys: ['ctrl+u'], run: moveByPages(-0.5) },
  {
    id: 'nav-first',
    title: 'First row',
    scope: 'list',
    keys: ['home', '<'],
    run: ({ state }) => selectRow(activeListId(state), 0),
  },
  {
    id: 'nav-last',
    title: 'Last row',
    scope: 'list',
    keys: ['end', '>', 'G'],
    run: ({ state }) => selectRow(activeListId(state), Number.POSITIVE_INFINITY),
  },
];
