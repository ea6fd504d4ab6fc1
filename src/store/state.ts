import type { LwtError } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import type { Check } from '../forge/forge.ts';
import type { Commit } from '../git/log.ts';
import type { Stash } from '../git/stashes.ts';
import type { Worktree } from '../git/worktrees.ts';
import type { Agent } from '../operations/agents/agent-status.ts';
import type { Review } from '../operations/changes/review.ts';
import type { WorktreeSession } from '../operations/commands/sessions.ts';
import type { KnownPulls } from '../operations/pull-requests/pull-requests.ts';
import type { Scan } from '../operations/radar/scan.ts';
import type { DefaultBranch } from '../operations/repository/default-branch.ts';
import type { Repository } from '../operations/repository/open-repository.ts';
import type { WorktreeFacts } from '../operations/worktrees/survey.ts';
import type { Job } from '../storage/jobs.ts';
import type { PendingSync } from '../storage/journal-format.ts';
import type { AllMetadata } from '../storage/metadata.ts';
import type { ColorDepth } from '../terminal/color-depth.ts';
import type { Line } from '../terminal/line.ts';
import type { Size } from '../terminal/terminal.ts';
import type { Dialog } from './dialog-specs.ts';

export const PANES = ['worktrees', 'status', 'log'] as const;

export type PaneId = (typeof PANES)[number];

export const SORT_MODES = ['path', 'active', 'switched'] as const;

export type SortMode = (typeof SORT_MODES)[number];

export interface ViewSlice {
  size: Size;
  focus: PaneId;
  isZoomed: boolean;
  layout: 'default' | 'top';
  /** Of the screen that the worktrees take, and of the rest that the status pane takes. Undefined goes by the size. */
  shares: { worktrees?: number; status?: number };
  sortMode: SortMode;
  /** What ages are measured from, in seconds. It moves with activity, so an idle screen stays still. */
  now: number;
  colorDepth: ColorDepth;
  hasLightBackground: boolean | undefined;
  /** The diff of the selected worktree, file or commit. */
  preview: { title: string; review: Review; notice?: string } | undefined;
  /** Worktrees marked for an action on several. */
  markedIds: ReadonlySet<string>;
  /** A theme that is being tried out. */
  themeOverride: string | undefined;
  collapsedFolders: ReadonlySet<string>;
}

export interface RepositorySlice {
  /** Undefined only while the user is choosing one. */
  repository: Repository | undefined;
  worktrees: Worktree[];
  /** By worktree id. */
  facts: ReadonlyMap<string, WorktreeFacts>;
  /** Undefined until read; null when the repository has no branch yet. */
  base: DefaultBranch | null | undefined;
  stashes: Stash[];
  visits: string[];
  metadata: AllMetadata;
  agents: Agent[];
  /** By worktree id. */
  jobs: Readonly<Record<string, Job[]>>;
  /** The radar's latest. */
  scan: Scan | undefined;
  /** Of the row that is selected in the radar. */
  hunks: readonly (ListRow & { line: Line })[];
  /** By worktree id, the names of those it would conflict with. */
  rivals: ReadonlyMap<string, readonly string[]>;
  knownPulls: KnownPulls | undefined;
  /** They were fetched in this run, and the last attempt did not fail. */
  arePullsCurrent: boolean;
  /** By the commit that was checked. */
  checks: ReadonlyMap<string, { list: Check[]; at: number }>;
  config: Config | undefined;
  sessions: WorktreeSession[];
  pausedSync: PendingSync | undefined;
  /** The user's latest change that the journal does not hold, such as staging, in words. */
  lastIrreversible: { what: string; at: number } | undefined;
}

export interface Log {
  /** The refs it was read at. When they move, the log stays on screen until its successor is ready. */
  stamp: string;
  commits: Commit[];
  isComplete: boolean;
  unpushed: ReadonlySet<string>;
  unmerged: ReadonlySet<string>;
  problem?: LwtError;
}

interface LogsSlice {
  /** By worktree id, least recently read first. */
  logs: ReadonlyMap<string, Log>;
}

export interface ListRow {
  key: string;
  /** What search looks at, and what alt+n fills the filter with. */
  text: string;
}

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

interface ListsSlice {
  /** By pane or dialog id. */
  lists: Readonly<Record<string, ListState>>;
  /** Counts the times that lwt, and not the typist, changed a text field or moved its cursor. */
  fieldRevision: number;
  /** How much of a field's text is after its cursor. In any other field the cursor is at the end. */
  fieldCursor: { field: string; fromEnd: number } | undefined;
}

interface DialogsSlice {
  /** The last is on top, and has the keys. */
  dialogs: readonly Dialog[];
  /** A question that has just appeared by itself, and ignores keys for a moment. */
  unseenDialogId: string | undefined;
}

export interface Message {
  level: 'info' | 'success' | 'warning' | 'error';
  text: string;
  /** A command's full output, kept for the message log. */
  details?: string;
  time: Date;
}

interface MessagesSlice {
  /** Oldest first. */
  messages: readonly Message[];
  shownMessage: Message | undefined;
}

/** Work that goes on while the user does other things. */
export interface Task {
  id: number;
  title: string;
  step: string;
  /** The end of what its commands have printed. */
  output: string;
  /** False for one that waits on the network, or that the user has hidden: keys do not queue behind it. */
  holdsKeys: boolean;
  cancel(): void;
}

interface TasksSlice {
  tasks: readonly Task[];
  /** Counts up while there are tasks, for the spinner. */
  tick: number;
  /** Another program has the terminal, perhaps for hours, so there is nothing to animate or poll for. */
  isAway: boolean;
}

/** Where an action's keys apply. `global` is all three panes; `view` adds the full-screen dialogs; `always` includes dialogs and text fields. */
export type Scope =
  | PaneId
  | 'global'
  | 'view'
  | 'list'
  | 'filter'
  | 'search'
  | 'field'
  | 'mid-text'
  | 'dialog'
  | 'viewer'
  | 'menu'
  | 'picker'
  | 'prompt'
  | 'checklist'
  | 'taskboard'
  | 'task'
  | 'diff'
  | 'conflict'
  | 'commit'
  | 'radar'
  | 'board'
  | 'dashboard'
  | 'composer'
  | 'subject'
  | 'always';

/** What the screen needs to know about an action. */
export interface Binding {
  id: string;
  title: string;
  scope: Scope;
  keys: readonly string[];
  /** A word or two for the footer. Without it, the action shows in help only. */
  hint?: string;
  /** Left out of help. */
  isUnlisted?: boolean;
  /** Why it cannot run just now. */
  whyDisabled?: (state: AppState) => string | undefined;
}

interface BindingsSlice {
  bindings: readonly Binding[];
}

export type AppState = RepositorySlice &
  LogsSlice &
  ViewSlice &
  ListsSlice &
  DialogsSlice &
  MessagesSlice &
  TasksSlice &
  BindingsSlice;
