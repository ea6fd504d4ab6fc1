import type { AppState, ListRow, ListState } from './state.ts';
import { getState, setState } from './store.ts';

const UNTOUCHED: ListState = {
  key: undefined,
  index: 0,
  offset: 0,
  filter: '',
  search: '',
  editing: undefined,
};

export function listState(state: AppState, id: string): ListState {
  return state.lists[id] ?? UNTOUCHED;
}

export function updateList(id: string, change: Partial<ListState>): void {
  const state = getState();
  setState({ lists: { ...state.lists, [id]: { ...listState(state, id), ...change } } });
}

/** -1 in an empty list. */
export function selectedIndex(rows: readonly ListRow[], { key, index }: ListState): number {
  const found =
    key === undefined || rows[index]?.key === key ? index : rows.findIndex((row) => row.key === key);
  return Math.min(found === -1 ? index : found, rows.length - 1);
}

/** Every word of the query must occur, in any case. */
export function matcherFor(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(' ').filter(Boolean);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
