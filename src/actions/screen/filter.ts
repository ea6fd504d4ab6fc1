import { keyOf } from '../../store/action-keys.ts';
import { activeListId, topDialogOf } from '../../store/dialogs.ts';
import { replaceFieldValue, sendCursorToEnd } from '../../store/field.ts';
import { listState, updateList } from '../../store/lists.ts';
import { say } from '../../store/messages.ts';
import { jumpToMatch, moveSelection } from '../../store/navigation.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { AppState, ListState } from '../../store/state.ts';
import { getState, setState } from '../../store/store.ts';
import type { Action } from '../machinery/action.ts';
import { moveBy, moveByPages } from './navigation.ts';

export const filterActions: Action[] = [
  {
    id: 'nav-filter',
    title: 'Filter the list',
    scope: 'list',
    keys: ['f'],
    hint: 'filter',
    whyDisabled: (state) =>
      topDialogOf(state, 'diff') || topDialogOf(state, 'conflict')
        ? `This can be searched with ${keyOf('nav-search')}`
        : undefined,
    run: startTyping({ editing: 'filter' }),
  },
  {
    id: 'nav-search',
    title: 'Search the list',
    scope: 'list',
    keys: ['/'],
    hint: 'search',
    run: startTyping({ editing: 'search', search: '' }),
  },
  {
    id: 'nav-next-match',
    title: 'Next match',
    scope: 'list',
    keys: ['n'],
    whyDisabled: needsSearch,
    run: findMatch(1),
  },
  {
    id: 'nav-previous-match',
    title: 'Previous match',
    scope: 'list',
    keys: ['N'],
    whyDisabled: needsSearch,
    run: findMatch(-1),
  },
  {
    id: 'nav-back',
    title: 'Clear the search or filter, or the marks and zoom',
    scope: 'global',
    keys: ['esc'],
    run: ({ state }) => clearQuery(state) || setState({ isZoomed: false, markedIds: new Set() }),
  },
  {
    id: 'filter-done',
    title: 'Stop typing and keep the filter',
    scope: 'filter',
    keys: ['enter', 'esc', 'ctrl+c'],
    hint: 'done',
    run: change({ editing: undefined }),
  },
  {
    id: 'filter-fill-next',
    title: 'Next row, and fill in its name',
    scope: 'filter',
    keys: ['alt+n'],
    run: moveAndFill(1),
  },
  {
    id: 'filter-fill-previous',
    title: 'Previous row, and fill in its name',
    scope: 'filter',
    keys: ['alt+p'],
    run: moveAndFill(-1),
  },
  {
    id: 'search-done',
    title: 'Stop typing and keep the search',
    scope: 'search',
    keys: ['enter'],
    hint: 'done',
    run: change({ editing: undefined }),
  },
  {
    id: 'search-cancel',
    title: 'Clear the search',
    scope: 'search',
    keys: ['esc', 'ctrl+c'],
    hint: 'cancel',
    run: change({ editing: undefined, search: '' }),
  },
  { id: 'field-down', title: 'Next row', scope: 'field', keys: ['down', 'ctrl+j', 'ctrl+n'], run: moveBy(1) },
  {
    id: 'field-up',
    title: 'Previous row',
    scope: 'field',
    keys: ['up', 'ctrl+k', 'ctrl+p'],
    run: moveBy(-1),
  },
  { id: 'field-page-down', title: 'Down a page', scope: 'field', keys: ['pgdown'], run: moveByPages(1) },
  { id: 'field-page-up', title: 'Up a page', scope: 'field', keys: ['pgup'], run: moveByPages(-1) },
];

/** Clears the active list's search, or else its filter. False when it had neither. */
export function clearQuery(state: AppState): boolean {
  const id = activeListId(state);
  const { search, filter } = listState(state, id);
  if (search || filter) updateList(id, search ? { search: '' } : { filter: '' });
  return Boolean(search || filter);
}

function change(update: Partial<ListState>): Action['run'] {
  return ({ state }) => updateList(activeListId(state), update);
}

function startTyping(update: Partial<ListState>): Action['run'] {
  return ({ state }) => {
    updateList(activeListId(state), update);
    sendCursorToEnd();
  };
}

function needsSearch(state: AppState): string | undefined {
  return listState(state, activeListId(state)).search
    ? undefined
    : `Search with ${keyOf('nav-search')} first`;
}

function findMatch(direction: 1 | -1): Action['run'] {
  return ({ state }) => jumpToMatch(activeListId(state), direction) || say('info', 'No match');
}

// The filter is lifted for the move, since a filled-in name would leave nowhere to move to.
function moveAndFill(step: 1 | -1): Action['run'] {
  return ({ state }) => {
    const id = activeListId(state);
    const before = listView(state, id);
    if (listState(state, id).filter === before.rows[before.index]?.text) updateList(id, { filter: '' });
    moveSelection(id, step);
    const { rows, index } = listView(getState(), id);
    replaceFieldValue(rows[index]?.text ?? '');
  };
}
