import type { Settings } from '../src/config/schema.ts';
import type { ScreenRow } from '../src/format/diff-layout.ts';
import { listState } from '../src/store/lists.ts';
import { usesNerdFont } from '../src/store/selectors/appearance.ts';
import { previewRows } from '../src/store/selectors/diff-view.ts';
import { infoBlock } from '../src/store/selectors/info-block.ts';
import { type ListView, listView } from '../src/store/selectors/list-view.ts';
import { type LogRow, logRows, selectedLog } from '../src/store/selectors/log-rows.ts';
import { type StatusRow, statusRows } from '../src/store/selectors/status-rows.ts';
import {
  allWorktreeRows,
  selectedWorktree,
  selectedWorktreeRow,
  type WorktreeRow,
  worktreeRows,
} from '../src/store/selectors/worktree-rows.ts';
import type { AppState, ListState, Log, PaneId, SortMode } from '../src/store/state.ts';
import type { Line } from '../src/terminal/line.ts';
import { useSelected } from './use-selected.ts';
export interface PaneView {
  view: ListView;
  list: ListState;
  /** It is the current pane, though a dialog may be over it. */
  isCurrent: boolean;
  isFocused: boolean;
}

interface WorktreesView extends PaneView {
  rows: WorktreeRow[];
  everyRow: WorktreeRow[];
  now: number;
  baseName: string | undefined;
  settings: Settings | undefined;
  markedIds: ReadonlySet<string>;
  sortMode: SortMode;
}

interface StatusView extends PaneView {
  rows: StatusRow[];
  selected: WorktreeRow | undefined;
  info: Line[];
  hasIcons: boolean;
}

interface LogView extends PaneView {
  rows: LogRow[];
  log: Log | undefined;
  hasWorktree: boolean;
  now: number;
}

interface PreviewView {
  view: ListView;
  list: ListState;
  rows: ScreenRow[];
  preview: AppState['preview'];
}

export function useWorktreesPane(): WorktreesView {
  return useSelected((state) => ({
    ...paneView(state, 'worktrees'),
    rows: worktreeRows(state),
    everyRow: allWorktreeRows(state),
    now: state.now,
    baseName: state.base?.name,
    settings: state.config?.settings,
    markedIds: state.markedIds,
    sortMode: state.sortMode,
  }));
}

export function useStatusPane(): StatusView {
  return useSelected((state) => ({
    ...paneView(state, 'status'),
    rows: statusRows(state),
    selected: selectedWorktreeRow(state),
    info: infoBlock(state),
    hasIcons: usesNerdFont(state),
  }));
}

export function useLogPane(): LogView {
  return useSelected((state) => ({
    ...paneView(state, 'log'),
    rows: logRows(state),
    log: selectedLog(state),
    hasWorktree: selectedWorktree(state) !== undefined,
    now: state.now,
  }));
}

export function usePreviewPane(): PreviewView {
  return useSelected((state) => ({
    view: listView(state, 'preview'),
    list: listState(state, 'preview'),
    rows: previewRows(state),
    preview: state.preview,
  }));
}

function paneView(state: AppState, id: PaneId): PaneView {
  const isCurrent = state.focus === id;
  return {
    view: listView(state, id),
    list: listState(state, id),
    isCurrent,
    isFocused: isCurrent && state.dialogs.length === 0,
  };
}
