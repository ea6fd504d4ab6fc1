import { type AppState, getState, setState } from './store.ts';

export interface ListState {
  /** The selected row's identity, which it keeps as rows come, go and move. */
  key: string | undefined;
  /** Where that row last was; when it disappears, its neighbour takes over. */
  index: number;
  /** The first visible row. */
  offset: number;
  filter: string;
  search: string;
  /** The one of the two that is being typed. */
  editing: 'filter' | 'search' | undefined;
}

export interface ListsSlice {
  /** By pane or dialog id. */
  lists: Readonly<Record<string, ListState>>;
  /** Counts the times that lwt, and not the typist, changed a text field; its cursor then goes to the end. */
  fieldRevision: number;
}

export interface ListRow {
  key: string;
  /** What search looks at, and what alt+n fills the filter with. */
  text: string;
}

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
