import { memoizeLast } from '../../base/memoize.ts';
import { stashesOf } from '../../git/stashes.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { inTreeOrder, parentOf } from '../../operations/stack/stack.ts';
import { isBasedOn, isInState } from '../../operations/worktrees/states.ts';
import { shownPull, type WorktreeReport } from '../../operations/worktrees/survey.ts';
import { listState, matcherFor, selectedIndex } from '../lists.ts';
import type { AppState, ListRow, SortMode } from '../state.ts';

export type WorktreeRow = WorktreeReport & ListRow;

export function allWorktreeRows(state: AppState): WorktreeRow[] {
  return sortedRows(reports(state), state.sortMode, state.visits);
}

export function worktreeRows(state: AppState): WorktreeRow[] {
  return filteredRows(allWorktreeRows(state), listState(state, 'worktrees').filter, state.base?.name);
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
  'jobs',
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
    jobs: state.jobs[worktree.id],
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

/** A filter is words, of which a tag with spaces must be one. */
export function tagWord(tag: string): string {
  return `tag:${tag.toLowerCase().replaceAll(' ', '-')}`;
}

const filteredRows = memoizeLast(
  (rows: WorktreeRow[], filter: string, defaultName: string | undefined): WorktreeRow[] => {
    const tagsOf = ({ metadata }: WorktreeRow): string[] => (metadata?.tags ?? []).map(tagWord);
    const tests = filter
      .split(' ')
      .filter(Boolean)
      .map((word): ((row: WorktreeRow) => boolean) => {
        const [, kind, value = ''] = /^(is|base|tag):(.+)$/.exec(word) ?? [];
        if (kind === 'is') return (row) => isInState(row, value);
        if (kind === 'base') return (row) => isBasedOn(row, value, defaultName);
        if (kind === 'tag' && rows.some((row) => tagsOf(row).includes(word.toLowerCase())))
          return (row) => tagsOf(row).includes(word.toLowerCase());
        const matches = matcherFor(word);
        // Paths share most of their letters, so they count only when the filter looks like one.
        return (row) =>
          matches(
            [
              row.text,
              row.metadata?.description,
              ...(row.metadata?.tags ?? []).map((tag) => `#${tag}`),
              ...(word.startsWith('tag:') ? tagsOf(row) : []),
              filter.includes('/') ? row.worktree.path : '',
            ].join(' '),
          );
      });
    return rows.filter((row) => tests.every((test) => test(row)));
  },
);

function searchText(worktree: Worktree): string {
  const branch = branchOf(worktree);
  return branch === null || branch === worktree.label ? worktree.label : `${worktree.label} ${branch}`;
}

function compareByPath(a: Worktree, b: Worktree, mode: SortMode): number {
  if (mode !== 'path' && a.isMain !== b.isMain) return a.isMain ? -1 : 1;
  return a.path < b.path ? -1 : 1;
}
