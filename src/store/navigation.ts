import { topDialogOf } from './dialogs.ts';
import { listState, matcherFor, updateList } from './lists.ts';
import { choiceRows } from './selectors/choice-rows.ts';
import { conflictedPaths } from './selectors/conflict-view.ts';
import { listView } from './selectors/list-view.ts';
import { selectedStatusRow } from './selectors/status-rows.ts';
import { selectedWorktree, selectedWorktreeRow } from './selectors/worktree-rows.ts';
import { type AppState, PANES } from './state.ts';
import { getState, setState, store } from './store.ts';

export function selectRow(id: string, wanted: number): void {
  const { rows, offset } = listView(getState(), id);
  const index = Math.max(0, Math.min(wanted, rows.length - 1));
  updateList(id, { key: rows[index]?.key, index, offset });
}

export function moveSelection(id: string, step: number): void {
  const { index, offset, hasCursor } = listView(getState(), id);
  selectRow(id, (hasCursor ? index : offset) + step);
}

/** Goes to the next or previous match of the search, or with 0 to the first from here. False when there is none. */
export function jumpToMatch(id: string, direction: -1 | 0 | 1): boolean {
  const { rows, index } = listView(getState(), id);
  const matches = matcherFor(listState(getState(), id).search);
  for (let distance = 0; distance < rows.length; distance++) {
    const candidate = (index + direction + (direction || 1) * distance + 2 * rows.length) % rows.length;
    if (!matches(rows[candidate]?.text ?? '')) continue;
    selectRow(id, candidate);
    return true;
  }
  return false;
}

/** After every change, notes which row each pane now shows as selected, so that it stays selected. */
export function keepSelections(): () => void {
  return store.subscribe((state, previous) => {
    if (state !== getState()) return;
    if (selectedWorktree(previous)?.id !== selectedWorktree(state)?.id) resetDetails(state);
    announceHighlight(state, previous);
    selectFirstConflict(getState(), previous);
    for (const id of PANES) {
      const list = listState(getState(), id);
      const { rows, index, offset } = listView(getState(), id);
      const key = rows[index]?.key;
      if (key === undefined || (key === list.key && index === list.index && offset === list.offset)) continue;
      // Until the user moves in a details pane, it stays at its top, where new commits appear.
      if (list.key !== undefined || id === 'worktrees') updateList(id, { key, index, offset });
    }
  });
}

/** When conflicts appear, or the selected one is settled. */
function selectFirstConflict(state: AppState, previous: AppState): void {
  const [first] = conflictedPaths(state);
  if (first === undefined || selectedWorktreeRow(state)?.status === selectedWorktreeRow(previous)?.status)
    return;
  const wasOnConflict = conflictedPaths(previous).includes(selectedStatusRow(previous)?.path ?? '');
  const isNew =
    selectedWorktree(previous)?.id !== selectedWorktree(state)?.id || conflictedPaths(previous).length === 0;
  if (isNew || (wasOnConflict && !selectedStatusRow(state)?.files[0]?.isConflicted))
    updateList('status', { key: first });
}

function announceHighlight(state: AppState, previous: AppState): void {
  const picker = topDialogOf(state, 'picker');
  if (!picker?.onHighlight || state.lists[picker.id] === previous.lists[picker.id]) return;
  const row = choiceRows(state, picker)[listView(state, picker.id).index];
  if (row) picker.onHighlight(row.item.value);
}

function resetDetails(state: AppState): void {
  const top = { key: undefined, index: 0, offset: 0 };
  setState({
    lists: {
      ...state.lists,
      status: { ...listState(state, 'status'), ...top },
      log: { ...listState(state, 'log'), ...top },
    },
    ...(state.collapsedFolders.size > 0 && { collapsedFolders: new Set<string>() }),
  });
}

/** Focusing a pane also pins its selected row, which then stays selected as rows are added. */
export function focusPane(pane: (typeof PANES)[number]): void {
  setState({ focus: pane });
  moveSelection(pane, 0);
}

export function selectWorktree(id: string): void {
  updateList('worktrees', { key: id, filter: '', editing: undefined });
}
