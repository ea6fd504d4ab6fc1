import { memoizeLast } from '../../base/memoize.ts';
import { stashesOf } from '../../git/stashes.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { inTreeOrder, parentOf } from '../../operations/stack/stack.ts';
import { shownPull, type WorktreeReport } from '../../operations/worktrees/survey.ts';
import { listState, matcherFor, selectedIndex } from '../lists.ts';
import type { AppState, ListRow, SortMode } from '../state.ts';

export type WorktreeRow = WorktreeReport & ListRow;

export function allWorktreeRows(state: AppState): WorktreeRow[] {
  return sortedRows(reports(state), state.sortMode, state.visits);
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

/** The parts of the state that rows are made of. */
const ROW_INPUTS = [
  'repository',
  'worktrees',
  'facts',
  'sessions',
  'metadata',
  'knownPulls',
  'arePullsCurrent',
  'agents',
  'rivals',
  'stashes',
] as const;

let built: { from: AppState; rows: WorktreeRow[] } | undefined;

function reports(state: AppState): WorktreeRow[] {
  const from = built?.from;
  if (built && ROW_INPUTS.every((input) => from?.[input] === state[input])) return built.rows;
  const rows = state.worktrees.map((worktree) => ({
    ...state.facts.get(worktree.id),
    worktree,
    sessions: state.sessions.filter(({ worktreeId }) => worktreeId === worktree.id),
    agents: state.agents.filter(({ worktreeId }) => worktreeId === worktree.id),
    metadata: state.metadata[worktree.id],
    pull: shownPull(state.knownPulls, worktree, !state.arePullsCurrent),
    parent: state.repository?.gitConfig && parentOf(state.repository.gitConfig, branchOf(worktree)),
    rivals: state.rivals.get(worktree.id),
    stashes: stashesOf(state.stashes, worktree),
    key: worktree.id,
    text: searchText(worktree),
  }));
  built = { from: state, rows };
  return rows;
}

const sortedRows = memoizeLast((rows: WorktreeRow[], mode: SortMode, visits: string[]): WorktreeRow[] => {
  const recency = new Map(visits.map((id, index) => [id, visits.length - index]));
  const weight = ({ key, lastActive }: WorktreeRow): number =>
    (mode === 'active' ? lastActive : mode === 'switched' ? recency.get(key) : 0) ?? 0;
  return inTreeOrder(
    rows.toSorted((a, b) => weight(b) - weight(a) || compareByPath(a.worktree, b.worktree, mode)),
  );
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
