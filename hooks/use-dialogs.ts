import { useEffect } from 'react';
import type { ConflictRow } from '../src/format/conflict-rows.ts';
import type { ScreenRow } from '../src/format/diff-layout.ts';
import { colourRows } from '../src/format/diff-lines.ts';
import type { FileChange } from '../src/git/diff.ts';
import type { Scan } from '../src/operations/radar/scan.ts';
import type {
  CommitFilesSpec,
  ConflictSpec,
  Dialog,
  DiffSpec,
  RadarSpec,
  TaskSpec,
} from '../src/store/dialog-specs.ts';
import { topDialog } from '../src/store/dialogs.ts';
import { listState } from '../src/store/lists.ts';
import { type ChoiceLayout, choiceLayout } from '../src/store/selectors/choice-layout.ts';
import { type ChoiceDialog, type ChoiceRow, choiceRows } from '../src/store/selectors/choice-rows.ts';
import { commitFileRows, commitFilesLayout } from '../src/store/selectors/commit-files.ts';
import { conflictedPaths, conflictScreenRows } from '../src/store/selectors/conflict-view.ts';
import { diffRects, diffScreenRows } from '../src/store/selectors/diff-view.ts';
import type { TreeRow } from '../src/store/selectors/file-tree.ts';
import type { Rect } from '../src/store/selectors/geometry.ts';
import { type ListView, listView } from '../src/store/selectors/list-view.ts';
import {
  type RadarChoice,
  type RadarRow,
  radarChoice,
  radarRows,
} from '../src/store/selectors/radar-rows.ts';
import type { AppState, ListState } from '../src/store/state.ts';
import type { Size } from '../src/terminal/terminal.ts';
import { useSelected } from './use-selected.ts';

interface DialogFrame {
  size: Size;
  view: ListView;
  list: ListState;
  isOnTop: boolean;
}

interface RadarDialog extends DialogFrame {
  rows: RadarRow[];
  choice: RadarChoice | undefined;
  scan: Scan | undefined;
  hunks: AppState['hunks'];
  hunksView: ListView;
}

export function useDialog(dialog: Dialog): DialogFrame {
  return useSelected((state) => frameOf(state, dialog));
}

export function useDiff(
  dialog: Dialog<DiffSpec>,
): DialogFrame & { rects: ReturnType<typeof diffRects>; rows: ScreenRow[] } {
  const diff = useSelected((state) => ({
    ...frameOf(state, dialog),
    rects: diffRects(state.size, dialog),
    rows: diffScreenRows(state.size, dialog),
  }));
  const { rows, view } = diff;
  const [below, height] = [view.offset + view.area.height, view.area.height];
  // Colouring a page takes longer than drawing it, so the next one is coloured between keys.
  useEffect(() => {
    const timer = setTimeout(() => colourRows(rows.slice(below, below + height)), 1);
    return () => clearTimeout(timer);
  }, [rows, below, height]);
  return diff;
}

export function useConflict(
  dialog: Dialog<ConflictSpec>,
): DialogFrame & { rows: ConflictRow[]; paths: string[] } {
  return useSelected((state) => ({
    ...frameOf(state, dialog),
    rows: conflictScreenRows(state.size, dialog),
    paths: conflictedPaths(state),
  }));
}

export function useChoices(dialog: ChoiceDialog): DialogFrame & ChoiceLayout & { rows: ChoiceRow[] } {
  return useSelected((state) => ({
    ...frameOf(state, dialog),
    ...choiceLayout(state, dialog),
    rows: choiceRows(state, dialog),
  }));
}

export function useCommitFiles(
  dialog: Dialog<CommitFilesSpec>,
): DialogFrame & { rect: Rect; head: string[]; rows: TreeRow<FileChange>[] } {
  return useSelected((state) => ({
    ...frameOf(state, dialog),
    ...commitFilesLayout(state, dialog),
    rows: commitFileRows(state, dialog),
  }));
}

export function useRadar(dialog: Dialog<RadarSpec>): RadarDialog {
  return useSelected((state) => ({
    ...frameOf(state, dialog),
    rows: radarRows(state, dialog),
    choice: radarChoice(state, dialog),
    scan: state.scan,
    hunks: state.hunks,
    hunksView: listView(state, 'hunks'),
  }));
}

export function useTaskOutput(
  dialog: Dialog<TaskSpec>,
): DialogFrame & { output: string; step: string; tick: number } {
  return useSelected((state) => {
    const { output = '', step = '' } = state.tasks.find(({ id }) => id === dialog.taskId) ?? {};
    return { ...frameOf(state, dialog), output, step, tick: state.tick };
  });
}

function frameOf(state: AppState, { id }: Dialog): DialogFrame {
  const { size } = state;
  return {
    size,
    view: listView(state, id),
    list: listState(state, id),
    isOnTop: topDialog(state)?.id === id,
  };
}
