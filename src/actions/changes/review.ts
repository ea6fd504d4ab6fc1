import type { ScreenRow } from '../../format/diff-layout.ts';
import { USUAL_CONTEXT, versionOf, WHOLE_FILE } from '../../operations/changes/review.ts';
import { setSeen } from '../../storage/seen-files.ts';
import { updateList } from '../../store/lists.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { fileAt, isSideBySide, whyFolded } from '../../store/selectors/diff-view.ts';
import { toggled } from '../../store/view.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { pageSource } from './diff.ts';
import { editInWorktree } from './edit-file.ts';
import { goToFile, rearrangeDiff, rereadDiff, shownDiff } from './open-diff.ts';

const SHIFT_CELLS = 8;
const CONTEXTS = [USUAL_CONTEXT, 10, 30, 100, WHOLE_FILE];

type Shown = NonNullable<ReturnType<typeof shownDiff>>;

export const reviewActions: Action[] = [
  inDiff({ id: 'diff-next-file', title: 'Next file', keys: ['tab', '}'], hint: 'next file' }, stepToFile(1)),
  inDiff({ id: 'diff-previous-file', title: 'Previous file', keys: ['shift+tab', '{'] }, stepToFile(-1)),
  inDiff(
    { id: 'diff-seen', title: 'Mark the file as seen, until it changes again', keys: ['m'], hint: 'seen' },
    toggleSeen,
  ),
  inDiff({ id: 'diff-next-hunk', title: 'Next hunk', keys: [']'], hint: 'next hunk' }, stepToHunk(1)),
  inDiff({ id: 'diff-previous-hunk', title: 'Previous hunk', keys: ['['] }, stepToHunk(-1)),
  inDiff({ id: 'diff-fold', title: 'Fold or unfold the file', keys: ['enter'], hint: 'fold' }, toggleFold),
  inDiff({ id: 'diff-edit', title: 'Edit the file at this line', keys: ['e'], hint: 'edit' }, editAtLine),
  inDiff(
    { id: 'diff-more-context', title: 'Show more lines around each change', keys: ['+'], hint: 'context' },
    stepContext(1),
  ),
  inDiff(
    { id: 'diff-less-context', title: 'Show fewer lines around each change', keys: ['-'] },
    stepContext(-1),
  ),
  inDiff(
    { id: 'diff-whitespace', title: 'Ignore whitespace, or show it', keys: ['w'], hint: 'whitespace' },
    ({ dialog }) => rereadDiff(dialog, { ignoresWhitespace: !dialog.ignoresWhitespace }),
  ),
  inDiff(
    { id: 'diff-side-by-side', title: 'Side by side, or in one column', keys: ['|'] },
    ({ dialog }, { state }) => rearrangeDiff(dialog, { isSideBySide: !isSideBySide(state.size, dialog) }),
  ),
  inDiff({ id: 'diff-file-list', title: 'Hide or show the file list', keys: ['='] }, ({ dialog }) =>
    rearrangeDiff(dialog, { hidesFiles: !dialog.hidesFiles }),
  ),
  inDiff(
    { id: 'diff-right', title: 'Scroll right, without wrapping', keys: ['l', 'right'] },
    shiftBy(SHIFT_CELLS),
  ),
  inDiff({ id: 'diff-left', title: 'Scroll left', keys: ['h', 'left'] }, shiftBy(-SHIFT_CELLS)),
  inDiff({ id: 'diff-refresh', title: 'Read the diff again', keys: ['r'] }, ({ dialog }) =>
    rereadDiff(dialog),
  ),
  inDiff(
    { id: 'diff-pager', title: 'Show it in the pager', keys: ['d'], hint: 'pager' },
    ({ dialog }, context) => pageSource(context, dialog.source),
  ),
];

export function inDiff(
  binding: Omit<Action, 'scope' | 'run'>,
  run: (shown: Shown, context: ActionContext) => unknown,
): Action {
  return { ...binding, scope: 'diff', run: (context) => run(shownDiff(context.state) as Shown, context) };
}

function stepToFile(direction: 1 | -1): (shown: Shown) => unknown {
  return ({ dialog: { review }, rows, cursor }) => {
    const current = fileAt(rows, cursor);
    const isAbove = !rows[cursor]?.file;
    const isInside = !isAbove && rows[cursor]?.kind !== 'file';
    const step = (direction > 0 ? isAbove : isInside) ? 0 : direction;
    const target = current && review.files[review.files.indexOf(current) + step];
    return target ? goToFile(target) : say('info', `No ${direction > 0 ? 'later' : 'earlier'} file`);
  };
}

function stepToHunk(direction: 1 | -1): (shown: Shown) => void {
  return ({ dialog, rows, cursor }) => {
    const isWanted = ({ kind }: ScreenRow, place: number): boolean =>
      kind === 'hunk' && (place - cursor) * direction > 0;
    const index = direction > 0 ? rows.findIndex(isWanted) : rows.findLastIndex(isWanted);
    if (index === -1) say('info', `No ${direction > 0 ? 'later' : 'earlier'} hunk`);
    else updateList(dialog.id, { key: rows[index]?.key, index, offset: index });
  };
}

async function toggleSeen({ dialog, rows, cursor }: Shown): Promise<void> {
  const file = fileAt(rows, cursor);
  if (!file) return;
  if (file.extent === 'unread') return goToFile(file);
  const { repository, worktrees } = currentWorkspace();
  const seen = toggled(dialog.seen, versionOf(file));
  const isSeen = seen.has(versionOf(file));
  await setSeen(
    repository.commonDir,
    dialog.worktree.id,
    versionOf(file),
    isSeen,
    worktrees.map(({ id }) => id),
  );
  rearrangeDiff(dialog, { seen, folds: new Map([...dialog.folds].filter(([key]) => key !== file.key)) });
  if (!isSeen) return;
  const { files } = dialog.review;
  const place = files.indexOf(file);
  const next = [...files.slice(place), ...files.slice(0, place)].find((each) => !seen.has(versionOf(each)));
  if (next) await goToFile(next);
  else say('info', 'You have seen every file');
}

function toggleFold({ dialog, rows, cursor }: Shown): unknown {
  const file = fileAt(rows, cursor);
  if (!file) return undefined;
  if (whyFolded(file, dialog) !== undefined) return goToFile(file, true);
  return rearrangeDiff(dialog, { folds: new Map([...dialog.folds, [file.key, true]]) });
}

async function editAtLine({ dialog, rows, cursor }: Shown, context: ActionContext): Promise<void> {
  const file = fileAt(rows, cursor);
  if (!file) return;
  const numberAt = ({ pieces }: ScreenRow): number | undefined => pieces.at(-1)?.row.newNumber;
  // A deleted line has no number in the file, so the next line that is there stands for it.
  const near =
    rows.slice(cursor).find((row) => row.file === file && numberAt(row)) ??
    rows.findLast((row) => row.file === file && numberAt(row));
  await editInWorktree(context, dialog.worktree, file.path, near && numberAt(near));
  await rereadDiff(dialog);
}

function stepContext(step: 1 | -1): (shown: Shown) => unknown {
  return ({ dialog }) => {
    const context = CONTEXTS[CONTEXTS.indexOf(dialog.context) + step];
    return context
      ? rereadDiff(dialog, { context })
      : say('info', `That is the ${step > 0 ? 'most' : 'least'} context`);
  };
}

function shiftBy(cells: number): (shown: Shown) => void {
  return ({ dialog }) => rearrangeDiff(dialog, { shift: Math.max(0, dialog.shift + cells) });
}
