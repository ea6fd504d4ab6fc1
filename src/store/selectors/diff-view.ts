import { dirname } from 'node:path';
import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import type { ScreenRow } from '../../format/diff-layout.ts';
import { layOutDiff } from '../../format/diff-layout.ts';
import { withComments } from '../../format/review-comments.ts';
import type { Review, ReviewedFile } from '../../operations/changes/review.ts';
import { versionOf } from '../../operations/changes/review.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { Dialog, DiffSpec } from '../dialog-specs.ts';
import type { AppState } from '../state.ts';
import type { Rect } from './geometry.ts';
import { bodyRect } from './geometry.ts';
import { paneRects } from './pane-layout.ts';

type DiffDialog = Dialog<DiffSpec>;

const SIDE_BY_SIDE_FROM = 140;
const FILE_LIST_FROM = 72;
const NO_ROWS: ScreenRow[] = [];

export function diffRects(
  size: Size,
  { review, hidesFiles }: DiffDialog,
): { files: Rect | undefined; diff: Rect } {
  const body = bodyRect(size);
  if (hidesFiles || review.files.length < 2 || size.columns < FILE_LIST_FROM)
    return { files: undefined, diff: body };
  const width = Math.max(24, Math.min(44, Math.round(body.width * 0.22)));
  return { files: { ...body, width }, diff: { ...body, left: width, width: body.width - width } };
}

export function isSideBySide(size: Size, dialog: DiffDialog): boolean {
  return dialog.isSideBySide ?? diffRects(size, dialog).diff.width >= SIDE_BY_SIDE_FROM;
}

export function diffScreenRows(size: Size, dialog: DiffDialog): ScreenRow[] {
  const width = textRoom(diffRects(size, dialog).diff);
  const rows = dialogRows(dialog.review)(
    width,
    isSideBySide(size, dialog),
    dialog.shift === 0,
    dialog.seen,
    dialog.folds,
  );
  return commentedRows(rows, dialog.comments, width);
}

export function previewRows(state: AppState): ScreenRow[] {
  const rect = paneRects(state).preview;
  return state.preview && rect ? laidOutPreview(state.preview.review, textRoom(rect)) : NO_ROWS;
}

/** Why a file shows only its heading. Empty if the user has folded it, and undefined if it is open. */
export function whyFolded(
  file: ReviewedFile,
  { seen, folds }: Pick<DiffSpec, 'seen' | 'folds'>,
): string | undefined {
  if (file.extent === 'unread') return 'not read yet';
  const reason = seen.has(versionOf(file)) ? 'seen' : file.isGenerated ? 'generated' : undefined;
  return (folds.get(file.key) ?? reason !== undefined) ? (reason ?? '') : undefined;
}

/** A file that is previewed alone is what the user asked to see. */
export function whyFoldedInPreview(file: ReviewedFile, { files }: Review): string | undefined {
  return files.length > 1 ? whyFolded(file, { seen: new Set(), folds: new Map() }) : undefined;
}

/** The first and last row of the range, or the cursor's row twice. */
export function rangeOf(
  rows: readonly ScreenRow[],
  cursor: number,
  { rangeStart }: DiffDialog,
): [number, number] {
  const start = rangeStart === undefined ? -1 : rows.findIndex(({ key }) => key === rangeStart);
  return start === -1 ? [cursor, cursor] : [Math.min(start, cursor), Math.max(start, cursor)];
}

/** The file that the cursor is in, or else the next below it. */
export function fileAt(rows: readonly ScreenRow[], cursor: number): ReviewedFile | undefined {
  for (let at = Math.max(0, cursor); at < rows.length; at++) if (rows[at]?.file) return rows[at]?.file;
  return undefined;
}

/** The list beside the diff: each folder once, and its files below it. */
export const fileListRows: (review: Review) => (string | ReviewedFile)[] = memoizeByObject(
  ({ files }: Review) =>
    files.flatMap((file, at) => {
      const folder = dirname(file.path);
      const isNew = folder !== dirname(files[at - 1]?.path ?? '');
      return isNew && folder !== '.' ? [folder, file] : [file];
    }),
);

/** It scrolls only as far as it takes to keep the current file in the middle. */
export function fileListOffset(review: Review, current: ReviewedFile | undefined, height: number): number {
  const rows = fileListRows(review);
  return Math.max(0, Math.min(rows.indexOf(current ?? '') - (height >> 1), rows.length - height));
}

/** Without the border, the cursor's cell and the space before the right border. */
function textRoom({ width }: Rect): number {
  return width - 4;
}

const dialogRows = memoizeByObject((review: Review) =>
  memoizeLast(
    (width: number, hasSides: boolean, wraps: boolean, seen: DiffSpec['seen'], folds: DiffSpec['folds']) =>
      layOutDiff(review, (file) => whyFolded(file, { seen, folds }) !== undefined, {
        width,
        isSideBySide: hasSides,
        wraps,
      }),
  ),
);

const commentedRows = memoizeLast(withComments);

const laidOutPreview = memoizeLast((review: Review, width: number) =>
  layOutDiff(review, (file) => whyFoldedInPreview(file, review) !== undefined, {
    width,
    isSideBySide: width >= SIDE_BY_SIDE_FROM,
    wraps: true,
  }),
);
