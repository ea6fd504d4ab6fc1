import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import type { FileChange } from '../../git/diff.ts';
import { lineText, span, wrap } from '../../terminal/line.ts';
import type { CommitFilesSpec, Dialog } from '../dialog-specs.ts';
import { listState } from '../lists.ts';
import type { AppState } from '../state.ts';
import { dialogWidth } from './dialog-layout.ts';
import { filteredTree, type TreeRow } from './file-tree.ts';
import { centred, inside, type Rect } from './geometry.ts';

const MOST_MESSAGE_LINES = 6;

export function commitFileRows(state: AppState, dialog: Dialog<CommitFilesSpec>): TreeRow<FileChange>[] {
  return treeOf(dialog.files)(listState(state, dialog.id).filter, dialog.collapsed);
}

export function commitFilesLayout(
  { size }: AppState,
  dialog: Dialog<CommitFilesSpec>,
): { rect: Rect; area: Rect; head: string[] } {
  const rect = centred(size, dialogWidth(size, 100), 30);
  const head = dialog.message
    .flatMap((text) => wrap([span(text)], rect.width - 4))
    .map(lineText)
    .slice(0, Math.min(MOST_MESSAGE_LINES, Math.max(0, rect.height - 6)));
  return { rect, head, area: inside(rect, head.length + 1) };
}

const treeOf = memoizeByObject((files: FileChange[]) => memoizeLast(filteredTree(files)));
