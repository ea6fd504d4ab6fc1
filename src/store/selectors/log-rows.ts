import { memoizeLast } from '../../base/memoize.ts';
import type { Commit } from '../../git/log.ts';
import { listState, matcherFor, selectedIndex } from '../lists.ts';
import type { AppState, ListRow, Log } from '../state.ts';
import { selectedWorktree } from './worktree-rows.ts';

export interface LogRow extends ListRow {
  commit: Commit;
}

export function selectedLog(state: AppState): Log | undefined {
  return state.logs.get(selectedWorktree(state)?.id ?? '');
}

export function logRows(state: AppState): LogRow[] {
  return filteredRows(rowsOf(selectedLog(state)?.commits), listState(state, 'log').filter);
}

export function selectedCommit(state: AppState): Commit | undefined {
  const rows = logRows(state);
  return rows[selectedIndex(rows, listState(state, 'log'))]?.commit;
}

const rowsOf = memoizeLast((commits: Commit[] | undefined): LogRow[] =>
  (commits ?? []).map((commit) => ({ key: commit.id, text: commit.subject, commit })),
);

const filteredRows = memoizeLast((rows: LogRow[], filter: string): LogRow[] => {
  const matches = matcherFor(filter);
  const canBeId = /^[0-9a-f]{4,}$/.test(filter);
  return filter ? rows.filter(({ key, text }) => matches(text) || (canBeId && key.startsWith(filter))) : rows;
});
