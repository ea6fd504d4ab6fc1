import { LwtError } from '../../base/errors.ts';
import { count } from '../../format/words.ts';
import type { LineChoice } from '../../git/line-patch.ts';
import { wholeHunks } from '../../git/line-patch.ts';
import type { Hunk } from '../../git/patch.ts';
import { discardLines, requireDiscardable, takeLines, toggleLines } from '../../operations/changes/lines.ts';
import type { ReviewedFile } from '../../operations/changes/review.ts';
import { keyOf, undoHint } from '../../store/action-keys.ts';
import type { Dialog, DiffSpec } from '../../store/dialog-specs.ts';
import { topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { noteIrreversible } from '../../store/repository.ts';
import { fileAt, rangeOf, whyFolded } from '../../store/selectors/diff-view.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { runTask } from '../machinery/task.ts';
import { undoLast } from '../undo/undo.ts';
import { commitActions } from './commit.ts';
import { mayKeepMarkers } from './conflict-markers.ts';
import { rereadDiff, shownDiff } from './open-diff.ts';
import { inDiff } from './review.ts';
import { stageAll } from './stage-files.ts';

export const lineActions: Action[] = [
  inDiff(
    {
      id: 'diff-stage-hunk',
      title: 'Stage or unstage the hunk or range',
      keys: ['s', 'space'],
      hint: 'stage',
      whyDisabled: needsLines,
    },
    ({ dialog }, context) => stage(context, dialog),
  ),
  inDiff(
    {
      id: 'diff-range',
      title: 'Start or drop a range of lines',
      keys: ['v'],
      hint: 'range',
    },
    ({ dialog, rows, cursor }) =>
      updateDialog(dialog, { rangeStart: dialog.rangeStart === undefined ? rows[cursor]?.key : undefined }),
  ),
  inDiff(
    {
      id: 'diff-discard',
      title: 'Discard the hunk or range',
      keys: ['D'],
      hint: 'discard',
      whyDisabled: needsLines,
    },
    ({ dialog }, context) => discard(context, dialog),
  ),
  inDiff(
    {
      id: 'diff-take',
      title: "In a comparison, take the other worktree's side of the hunk or range",
      keys: ['t'],
      hint: 'take',
      whyDisabled: needsComparison,
    },
    ({ dialog }, context) => take(context, dialog, chosenLines(context.state, dialog)),
  ),
  inDiff(
    { id: 'diff-take-file', title: 'The same for the whole file', keys: ['T'], whyDisabled: needsComparison },
    ({ dialog, rows, cursor }, context) => {
      const file = fileAt(rows, cursor);
      return take(context, dialog, file && [file, undefined]);
    },
  ),
  inDiff(
    {
      id: 'diff-stage-all',
      title: 'Stage or unstage everything',
      keys: ['a'],
      whyDisabled: needsUncommitted,
    },
    async ({ dialog }, context) => {
      await stageAll(context, dialog.worktree);
      await rereadDiff(dialog);
    },
  ),
  inDiff({ id: 'diff-undo', title: 'Undo the last operation', keys: ['u'] }, async ({ dialog }, context) => {
    await undoLast(context);
    await rereadDiff(dialog);
  }),
  ...commitActions
    .filter(({ id }) => id.startsWith('status-commit'))
    .map(({ id, run, ...binding }) =>
      inDiff({ ...binding, id: id.replace('status', 'diff') }, async ({ dialog }, context) => {
        await run(context);
        await rereadDiff(dialog);
      }),
    ),
];

function needsUncommitted(state: AppState): string | undefined {
  return topDialogOf(state, 'diff')?.source.isUncommitted
    ? undefined
    : 'This diff is not of uncommitted changes. Open those from the status pane';
}

function needsComparison(state: AppState): string | undefined {
  const dialog = topDialogOf(state, 'diff');
  if (!dialog?.source.against)
    return `This is no comparison of two worktrees. ${keyOf('git-diff-worktrees')} opens one`;
  return dialog.ignoresWhitespace ? 'Whitespace is ignored, so these are not the exact lines' : undefined;
}

function needsLines(state: AppState): string | undefined {
  const { dialog, rows = [], cursor = 0 } = shownDiff(state) ?? {};
  if (dialog?.ignoresWhitespace && dialog.source.isUncommitted)
    return `Whitespace is ignored, so these are not the exact lines. ${keyOf('diff-whitespace')} shows them`;
  return (
    needsUncommitted(state) ??
    (dialog?.rangeStart !== undefined || rows[cursor]?.file?.side
      ? undefined
      : 'No uncommitted change is under the cursor')
  );
}

/** The changed lines of the range, or else the hunk under the cursor. On its heading, a file's first hunk, or all of a folded one. */
function chosenLines(state: AppState, dialog: Dialog<DiffSpec>): [ReviewedFile, LineChoice] | undefined {
  const { rows = [], cursor = 0 } = shownDiff(state) ?? {};
  if (dialog.rangeStart === undefined) {
    const { file, hunk } = rows[cursor] ?? {};
    const hunks = hunk ? [hunk] : file?.hunks.slice(0, whyFolded(file, dialog) === undefined ? 1 : undefined);
    return file && [file, wholeHunks(hunks ?? [])];
  }
  const [first, last] = rangeOf(rows, cursor, dialog);
  const byFile = new Map<ReviewedFile, Map<Hunk, Set<number>>>();
  for (const piece of rows.slice(first, last + 1).flatMap(({ pieces }) => pieces)) {
    const { file, hunk, at, kind } = piece?.row ?? {};
    if (!file || !hunk || at === undefined || kind === 'context') continue;
    const hunks = byFile.get(file) ?? new Map<Hunk, Set<number>>();
    byFile.set(file, hunks.set(hunk, (hunks.get(hunk) ?? new Set<number>()).add(at)));
  }
  if (byFile.size === 0) throw new LwtError('usage', 'The range holds no changed line');
  if (byFile.size > 1)
    throw new LwtError('usage', 'The range reaches into another file', { hint: 'Keep it within one.' });
  return [...byFile][0];
}

async function stage({ state, live }: ActionContext, dialog: Dialog<DiffSpec>): Promise<void> {
  const [file, choice] = chosenLines(state, dialog) ?? [];
  if (!file || !choice) return;
  const isStaging = file.side !== 'staged';
  const addsMarkers = [...choice].some(([{ lines }, chosen]) =>
    [...chosen].some((at) => /^\+(<{7,}|>{7,})( |\r?$)/.test(lines[at] ?? '')),
  );
  if (isStaging && addsMarkers && file.side !== 'conflicted' && !(await mayKeepMarkers([file.path], 'Stage')))
    return;
  await toggleLines(dialog.worktree, file, choice).catch(rereadAndThrow(dialog));
  noteIrreversible(`${isStaging ? 'Staging' : 'Unstaging'} part of ${file.path}`);
  await Promise.all([live?.readStatusNow(dialog.worktree), rereadDiff(dialog)]);
  if (dialog.rangeStart === undefined) goOnAfter(dialog, file, choice);
}

/** To the next hunk on the same side, so that pressing the key again goes on and does not take this one back. */
function goOnAfter(dialog: Dialog<DiffSpec>, file: ReviewedFile, choice: LineChoice): void {
  const isSameSide = (other: ReviewedFile | undefined): boolean =>
    (other?.side === 'staged') === (file.side === 'staged');
  const place = dialog.review.files
    .filter(isSameSide)
    .flatMap((each) => (whyFolded(each, dialog) === undefined ? each.hunks : []))
    .findIndex((hunk) => choice.has(hunk));
  const rows = shownDiff(getState())?.rows ?? [];
  const hunks = rows.filter((row) => row.kind === 'hunk' && isSameSide(row.file));
  const next = hunks[place] ?? hunks.at(-1);
  if (next && place !== -1) selectRow(dialog.id, rows.indexOf(next));
}

async function discard(context: ActionContext, dialog: Dialog<DiffSpec>): Promise<void> {
  const [file, choice] = chosenLines(context.state, dialog) ?? [];
  if (!file || !choice) return;
  requireDiscardable(file, choice);
  const changed = [...choice].flatMap(([{ lines }, chosen]) =>
    [...chosen].filter((at) => /^[-+]/.test(lines[at] ?? '')),
  );
  const what =
    changed.length > 0
      ? `${count(changed.length, 'changed line')} of ${file.path}`
      : `the changes of ${file.path}`;
  if (!(await confirm(`Discard ${what}?`, ['Undo brings them back.'], 'Discard'))) return;
  await runTask(context, 'Discarding', (workspace) =>
    discardLines(workspace, dialog.worktree, file, choice),
  ).catch(rereadAndThrow(dialog));
  await rereadDiff(dialog);
  say('success', `Discarded ${what}. ${undoHint()}`);
}

async function take(
  context: ActionContext,
  dialog: Dialog<DiffSpec>,
  chosen: [ReviewedFile, LineChoice | undefined] | undefined,
): Promise<void> {
  const [[file, choice] = [], { against }, { worktree }] = [chosen, dialog.source, dialog];
  if (!file || !against) return;
  await runTask(context, 'Taking', (workspace) =>
    takeLines(workspace, against, worktree, file, choice),
  ).catch(rereadAndThrow(dialog));
  await rereadDiff(dialog);
  say(
    'success',
    `Took ${choice ? 'lines of ' : ''}${file.path} from ${against.label} into ${worktree.label}. ${undoHint()}`,
  );
}

function rereadAndThrow(dialog: Dialog<DiffSpec>): (error: unknown) => Promise<never> {
  return (error) => rereadDiff(dialog).then(() => Promise.reject(error));
}
