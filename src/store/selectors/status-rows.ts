import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import type { ChangedFile } from '../../git/status.ts';
import { listState, selectedIndex } from '../lists.ts';
import type { AppState } from '../state.ts';
import { filteredTree, type TreeRow } from './file-tree.ts';
import { selectedWorktreeRow } from './worktree-rows.ts';

export type StatusRow = TreeRow<ChangedFile>;

const NO_ROWS: StatusRow[] = [];

export function statusRows(state: AppState): StatusRow[] {
  const files = selectedWorktreeRow(state)?.status?.files;
  return files ? treeOf(files)(listState(state, 'status').filter, state.collapsedFolders) : NO_ROWS;
}

export function selectedStatusRow(state: AppState): StatusRow | undefined {
  const rows = statusRows(state);
  return rows[selectedIndex(rows, listState(state, 'status'))];
}

// One memory per worktree's files, so that coming back to a large tree does not build it again.
const treeOf = memoizeByObject((files: ChangedFile[]) => memoizeLast(filteredTree(files)));
