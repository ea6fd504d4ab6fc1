import type { ScreenRow } from '../../format/diff-layout.ts';
import { loadSyntaxColors } from '../../format/syntax.ts';
import type { DiffSource } from '../../operations/changes/diffs.ts';
import { changesSource } from '../../operations/changes/diffs.ts';
import type { ReviewedFile } from '../../operations/changes/review.ts';
import { readReview, USUAL_CONTEXT, versionOf } from '../../operations/changes/review.ts';
import { readComments } from '../../storage/review-comments.ts';
import { readSeen } from '../../storage/seen-files.ts';
import type { Dialog, DiffSpec } from '../../store/dialog-specs.ts';
import { openDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { updateList } from '../../store/lists.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { diffScreenRows } from '../../store/selectors/diff-view.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { StatusRow } from '../../store/selectors/status-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import type { ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

const VIEWER_BYTES = 3_000_000;
const VIEWER_UNTRACKED = 40;

type Reading = Pick<DiffSpec, 'source' | 'worktree' | 'context' | 'ignoresWhitespace' | 'wanted'>;

/** Opens the review screen, at the first file whose path is or is inside `startsAt`. */
export async function viewDiff(context: ActionContext, source: DiffSource, startsAt?: string): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const reading = { source, worktree, context: USUAL_CONTEXT, ignoresWhitespace: false, wanted: [] };
  const read = await runTask(
    context,
    'Reading the diff',
    (_workspace, { signal }) => readForViewer(reading, signal),
    { changesNothing: true },
  );
  const seen = readSeen(currentWorkspace().repository.commonDir, worktree.id);
  const closed = openDialog({
    kind: 'diff',
    ...reading,
    ...read,
    seen,
    comments: readComments(worktree.adminDir),
    folds: new Map(),
    shift: 0,
  });
  const { files } = read.review;
  const asked = files.find(({ path }) => path === startsAt || path.startsWith(`${startsAt}/`));
  const firstNew = files.find((file) => !seen.has(versionOf(file)));
  if (asked) await goToFile(asked, asked.path === startsAt);
  else if (firstNew && firstNew !== files[0]) await goToFile(firstNew);
  await closed;
}

export function viewChanges(context: ActionContext, { path }: StatusRow): Promise<void> {
  return viewDiff(
    context,
    changesSource(currentWorkspace(), chosenWorktree(context.state), 'Uncommitted changes'),
    path,
  );
}

/** The diff that is on top, with its rows and the cursor. */
export function shownDiff(
  state: AppState,
): { dialog: Dialog<DiffSpec>; rows: ScreenRow[]; cursor: number } | undefined {
  const dialog = topDialogOf(state, 'diff');
  return (
    dialog && { dialog, rows: diffScreenRows(state.size, dialog), cursor: listView(state, dialog.id).index }
  );
}

/** Reads it again with these changes. The cursor stays on its line, if that is still there. */
export async function rereadDiff(dialog: Dialog<DiffSpec>, change: Partial<Reading> = {}): Promise<void> {
  const read = await readForViewer({ ...dialog, ...change });
  rearrangeDiff(dialog, { ...change, ...read });
}

/** Changes how it is shown. The cursor keeps its line and its height on the screen, or else stays in its file. */
export function rearrangeDiff({ id }: Dialog<DiffSpec>, change: Partial<DiffSpec>): void {
  const before = shownDiff(getState());
  if (before?.dialog.id !== id) return;
  const height = before.cursor - listView(getState(), id).offset;
  updateDialog(before.dialog, { rangeStart: undefined, ...change });
  const rows = shownDiff(getState())?.rows ?? [];
  const positions = new Map(rows.map(({ key }, at) => [key, at]));
  const { file } = before.rows[before.cursor] ?? {};
  const isLeft = (row: ScreenRow): boolean => row.file === file && positions.has(row.key);
  const anchor =
    before.rows.slice(before.cursor).find(isLeft) ?? before.rows.slice(0, before.cursor).findLast(isLeft);
  const index = positions.get(anchor?.key ?? '') ?? Math.min(before.cursor, rows.length - 1);
  updateList(id, { key: rows[index]?.key, index, offset: Math.max(0, index - height) });
}

/** Brings a file's heading to the top, reading the file first if the size limit had left it out. */
export async function goToFile({ key, path, extent }: ReviewedFile, unfolds = false): Promise<void> {
  const dialog = topDialogOf(getState(), 'diff');
  if (!dialog) return;
  if (unfolds) updateDialog(dialog, { folds: new Map([...dialog.folds, [key, false]]) });
  if (extent !== 'whole' && !dialog.wanted.includes(path))
    await rereadDiff(dialog, { wanted: [...dialog.wanted, path] });
  const rows = shownDiff(getState())?.rows ?? [];
  const index = [
    rows.findIndex((row) => row.key === key),
    rows.findIndex(({ file }) => file?.path === path),
  ].find((at) => at !== -1);
  if (index !== undefined) updateList(dialog.id, { key: rows[index]?.key, index, offset: index });
}

async function readForViewer(
  { source, worktree, context, ignoresWhitespace, wanted }: Reading,
  signal?: AbortSignal,
): Promise<Pick<DiffSpec, 'review'>> {
  const options = {
    signal,
    context,
    ignoresWhitespace,
    maxBytes: VIEWER_BYTES,
    mostUntracked: VIEWER_UNTRACKED,
  };
  const [review] = await Promise.all([readReview(source, worktree, options, wanted), loadSyntaxColors()]);
  return { review };
}
