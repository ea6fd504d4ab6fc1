import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import type { ConflictRow } from '../../format/conflict-rows.ts';
import { conflictRows } from '../../format/conflict-rows.ts';
import type { WorktreeStatus } from '../../git/status.ts';
import { treeOrder } from '../../operations/changes/review.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { ConflictSpec, Dialog } from '../dialog-specs.ts';
import type { AppState } from '../state.ts';
import { selectedWorktreeRow } from './worktree-rows.ts';
export function conflictScreenRows(size: Size, dialog: Dialog<ConflictSpec>): ConflictRow[] {
  return rowsOf(dialog.conflict, dialog.keys, size.columns - 4);
}

/** In the order that the status pane has them, even where it hides them. */
export function conflictedPaths(state: AppState): string[] {
  const status = selectedWorktreeRow(state)?.status;
  return status?.conflicted ? pathsIn(status) : [];
}

const rowsOf = memoizeLast(conflictRows);

const pathsIn = memoizeByObject(({ files }: WorktreeStatus) =>
  files
    .filter(({ isConflicted }) => isConflicted)
    .map(({ path }) => path)
    .sort(treeOrder),
);
