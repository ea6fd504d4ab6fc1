import { keyLabel } from '../../format/key-labels.ts';
import { activeScopes } from '../../store/bindings.ts';
import type { AppState, Binding, Scope } from '../../store/state.ts';
import { BOLD, fit, gap, type Line, span } from '../../terminal/line.ts';

export const SCOPE_TITLES: Record<Scope, string> = {
  worktrees: 'Worktrees pane',
  status: 'Status pane',
  log: 'Log pane',
  global: 'Every pane',
  view: 'Every pane, diffs, conflicts and the radar',
  list: 'Every list',
  filter: 'Typing a filter',
  search: 'Typing a search',
  field: 'Every text field',
  'mid-text': 'With text after the cursor',
  dialog: 'Dialogs',
  viewer: 'Reading text',
  menu: 'Menus',
  picker: 'Pickers and the palette',
  prompt: 'Questions',
  taskboard: 'Task board',
  checklist: 'Checklists',
  task: 'A running task',
  diff: 'Reviewing a diff',
  conflict: 'Settling a conflict',
  commit: "A commit's files",
  radar: 'The conflict radar',
  board: 'The board of issues',
  dashboard: 'The dashboard of agents',
  composer: 'Commit messages and notes',
  subject: "A commit's subject",
  always: 'Anywhere',
};

export const LEGEND: [mark: string, meaning: string][] = [
  ['*  ^', 'The worktree you are in; the main worktree'],
  ['+1 ~2 ?3 !4', 'Files staged, modified, untracked, in conflict'],
  ['…', 'Not read yet'],
  ['↑1↓2', 'Commits ahead of and behind the upstream or default branch'],
  ['✓  gone', 'Level with its upstream; the upstream was deleted'],
  ['fresh', 'The branch has no commit of its own yet'],
  ['merged', 'Its changes are in the default branch, even if squashed'],
  ['#12 ✓ ✗ ● ‖', 'Its pull request: checks passed, failed, running, blocked'],
  ['~#12', 'As it was at an earlier fetch; p fetches again'],
  ['✗ before a name', 'It would conflict with another worktree or the default branch; V shows how'],
  ['└ before a name', 'It is stacked on the branch above'],
  ['needs sync', 'Its parent has commits that it lacks; the parent says "sync children"'],
  ['waiting done busy', 'Its coding agents; done stays until you visit'],
  ['stash', 'A stash was made on its branch; z lists them'],
  ['tmux zellij', 'It has a live session'],
  ['M in a file row', 'First column staged, second column unstaged'],
  ['↑ ● in the log', 'Not pushed; not in the default branch'],
];

const KEY_COLUMN = 20;

/** The keys of the focused pane or dialog first, then the rest. */
export function helpLines(state: AppState): Line[] {
  const { bindings } = state;
  const scopes = [
    ...new Set([...activeScopes(state).slice(0, 1), ...(Object.keys(SCOPE_TITLES) as Scope[])]),
  ];
  const sections = scopes.map((scope) => section(SCOPE_TITLES[scope], keyEntries(bindings, scope)));
  return [...sections, section('Marks', LEGEND)].flat().slice(0, -1);
}

export function keyEntries(bindings: readonly Binding[], scope: Scope): [string, string][] {
  // A remapped action has one row in the table for each new key.
  const rows = new Map<string, [string, string]>();
  for (const { id, keys, title } of bindings.filter(
    (each) => each.scope === scope && each.keys.length > 0 && !each.isUnlisted,
  )) {
    rows.set(id, [[rows.get(id)?.[0] ?? [], keys.map(keyLabel)].flat().join(' '), title]);
  }
  return [...rows.values()];
}

function section(title: string, entries: [string, string][]): Line[] {
  if (entries.length === 0) return [];
  const rows = entries.map(([keys, meaning]) => [
    gap(1),
    ...fit([span(keys, { color: 'accent' })], KEY_COLUMN),
    span(meaning),
  ]);
  return [[span(title, BOLD)], ...rows, []];
}
