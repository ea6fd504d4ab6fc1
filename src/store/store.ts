import { createStore, type StoreApi } from 'zustand/vanilla';
import type { BindingsSlice } from './bindings.ts';
import type { DialogsSlice } from './dialogs.ts';
import type { ListsSlice } from './lists.ts';
import type { LogsSlice } from './logs.ts';
import type { MessagesSlice } from './messages.ts';
import type { RepositorySlice } from './repository.ts';
import type { TasksSlice } from './tasks.ts';
import type { ViewSlice } from './view.ts';

export type AppState = RepositorySlice &
  LogsSlice &
  ViewSlice &
  ListsSlice &
  DialogsSlice &
  MessagesSlice &
  TasksSlice &
  BindingsSlice;

export const store: StoreApi<AppState> = createStore<AppState>()(() => ({
  repository: undefined,
  worktrees: [],
  facts: new Map(),
  base: undefined,
  visits: [],
  config: undefined,
  sessions: [],
  tasks: [],
  tick: 0,
  agents: [],
  scan: undefined,
  rivals: new Map(),
  hunks: [],
  knownPulls: undefined,
  arePullsCurrent: false,
  checks: new Map(),
  metadata: {},
  preview: undefined,
  markedIds: new Set(),
  isAway: false,
  themeOverride: undefined,
  logs: new Map(),
  size: { columns: 80, rows: 24 },
  focus: 'worktrees',
  isZoomed: false,
  layout: 'default',
  sortMode: 'switched',
  now: Date.now() / 1000,
  colorDepth: 'none',
  hasLightBackground: undefined,
  collapsedFolders: new Set(),
  lists: {},
  fieldRevision: 0,
  dialogs: [],
  unseenDialogId: undefined,
  pausedSync: undefined,
  lastIrreversible: undefined,
  messages: [],
  shownMessage: undefined,
  bindings: [],
}));

export const { getState, setState } = store;
