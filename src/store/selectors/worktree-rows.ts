import { memoizeLast } from '../../base/memoize.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { shownPull, type WorktreeReport } from '../../operations/survey.ts';
import { type ListRow, listState, matcherFor, selectedIndex } from '../lists.ts';
import type { AppState } from '../store.ts';
import type { SortMode } from '../view.ts';

export type WorktreeRow = WorktreeReport & ListRow;

export function allWorktreeRows(state: AppState): WorktreeRow[] {
  return sortedRows(
    reports(
      state.worktrees,
      state.facts,
      state.sessions,
      state.metadata,
      state.knownPulls,
      state.arePullsCurrent,
    ),
    state.sortMode,
    state.visits,
  );
}

export function worktreeRows(state: AppState): WorktreeRow[] {
  return filteredRows(allWorktreeRows(state), listState(state, 'worktrees').filter);
}

export function selectedWorktreeRow(state: AppState): WorktreeRow | undefined {
  const rows = worktreeRows(state);
  return rows[selectedIndex(rows, listState(state, 'worktrees'))];
}

export function selectedWorktree(state: AppState): Worktree | undefined {
  return selectedWorktreeRow(state)?.worktree;
}

const reports = memoizeLast(
  (
    worktrees: Worktree[],
    facts: AppState['facts'],
    sessions: AppState['sessions'],
    metadata: AppState['metadata'],
    knownPulls: AppState['knownPulls'],
    arePullsCurrent: boolean,
  ): WorktreeRow[] =>
    worktrees.map((worktree) => ({
      ...facts.get(worktree.id),
      worktree,
      sessions: sessions.filter(({ worktreeId }) => worktreeId === worktree.id),
      metadata: metadata[worktree.id],
      pull: shownPull(knownPulls, worktree, !arePullsCurrent),
      key: worktree.id,
      text: searchText(worktree),
    })),
);

const sortedRows = memoizeLast((rows: WorktreeRow[], mode: SortMode, visits: string[]): WorktreeRow[] => {
  const recency = new Map(visits.map((id, index) => [id, visits.length - index]));
  const weight = ({ key, lastActive }: WorktreeRow): number =>
    (mode === 'active' ? lastActive : mode === 'switched' ? recency.get(key) : 0) ?? 0;
  return rows.toSorted((a, b) => weight(b) - weight(a) || compareByPath(a.worktree, b.worktree, mode));
});

const filteredRows = memoizeLast((rows: WorktreeRow[], filter: string): WorktreeRow[] => {
  const matches = matcherFor(filter);
  // Paths share most of their letters, so they count only when the filter looks like one.
  return rows.filter(({ text, worktree, metadata: { tags = [], description = '' } = {} }) =>
    matches(
      [
        text,
        description,
        ...tags.map((tag) => `#${tag}${filter.includes('tag:') ? ` tag:${tag}` : ''}`),
        filter.includes('/') ? worktree.path : '',
      ].join(' '),
    ),
  );
});

function searchText(worktree: Worktree): string {
  const branch = branchOf(worktree);
  return branch === null || branch === worktree.label ? worktree.label : `${worktree.label} ${branch}`;
}

function compareByPath(a: Worktree, b: Worktree, mode: SortMode): number {
  if (mode !== 'path' && a.isMain !== b.isMain) return a.isMain ? -1 : 1;
  return a.path < b.path ? -1 : 1;
}
