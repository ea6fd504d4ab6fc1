import { type DiffRow, diffRows } from '../../format/diff-rows.ts';
import { touchedPaths } from '../../git/status.ts';
import { pageDiff } from '../../launchers/diff-pager.ts';
import { toggleHunk } from '../../operations/changes/changes.ts';
import {
  changesSource,
  comparisonSource,
  type DiffSource,
  wholePatch,
} from '../../operations/changes/diffs.ts';
import { keyOf } from '../../store/action-keys.ts';
import { openDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { updateList } from '../../store/lists.ts';
import { say } from '../../store/messages.ts';
import { moveSelection, selectRow } from '../../store/navigation.ts';
import { currentWorkspace, noteIrreversible } from '../../store/repository.ts';
import { activeTheme } from '../../store/selectors/appearance.ts';
import { listView } from '../../store/selectors/list-view.ts';
import type { StatusRow } from '../../store/selectors/status-rows.ts';
import type { AppState } from '../../store/state.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { pickOtherWorktree } from '../worktrees/pick-worktree.ts';
import { mayKeepMarkers } from './conflict-markers.ts';

const VIEWER_BYTES = 3_000_000;
const SHIFT_CELLS = 8;

export const diffActions: Action[] = [
  {
    id: 'git-diff',
    title: 'Show uncommitted changes in the pager',
    scope: 'global',
    keys: ['d'],
    hint: 'diff',
    whyDisabled: needsFolder,
    run: (context) =>
      pageSource(
        context,
        changesSource(currentWorkspace(), chosenWorktree(context.state), 'Uncommitted changes'),
      ),
  },
  {
    id: 'git-diff-branch',
    title: 'Review everything changed since the base',
    scope: 'global',
    keys: ['b'],
    hint: 'review',
    whyDisabled: needsFolder,
    run: (context) => viewDiff(context, comparisonSource(currentWorkspace(), chosenWorktree(context.state))),
  },
  {
    id: 'git-diff-worktrees',
    title: 'Compare with another worktree',
    scope: 'global',
    keys: ['W'],
    whyDisabled: needsFolder,
    async run(context) {
      const other = await pickOtherWorktree(context.state, 'Compare with');
      if (other)
        await viewDiff(context, comparisonSource(currentWorkspace(), chosenWorktree(context.state), other));
    },
  },
  {
    id: 'nav-preview-down',
    title: 'Scroll the preview down',
    scope: 'global',
    keys: ['J'],
    run: () => moveSelection('preview', 5),
  },
  {
    id: 'nav-preview-up',
    title: 'Scroll the preview up',
    scope: 'global',
    keys: ['K'],
    run: () => moveSelection('preview', -5),
  },
  {
    id: 'diff-stage-hunk',
    title: 'Stage or unstage the hunk',
    scope: 'diff',
    keys: ['s', 'space'],
    hint: 'stage hunk',
    whyDisabled: (state) =>
      rowAtCursor(state)?.file?.side ? undefined : 'No uncommitted change is under the cursor',
    run: stageHunk,
  },
  {
    id: 'diff-next-hunk',
    title: 'Next hunk',
    scope: 'diff',
    keys: [']'],
    hint: 'next hunk',
    run: jumpTo('hunk', 1),
  },
  { id: 'diff-previous-hunk', title: 'Previous hunk', scope: 'diff', keys: ['['], run: jumpTo('hunk', -1) },
  {
    id: 'diff-next-file',
    title: 'Next file',
    scope: 'diff',
    keys: ['tab', '}'],
    hint: 'next file',
    run: jumpTo('file', 1),
  },
  {
    id: 'diff-previous-file',
    title: 'Previous file',
    scope: 'diff',
    keys: ['shift+tab', '{'],
    run: jumpTo('file', -1),
  },
  { id: 'diff-right', title: 'Scroll right', scope: 'diff', keys: ['l', 'right'], run: shiftBy(SHIFT_CELLS) },
  { id: 'diff-left', title: 'Scroll left', scope: 'diff', keys: ['h', 'left'], run: shiftBy(-SHIFT_CELLS) },
  {
    id: 'diff-pager',
    title: 'Show it in the pager',
    scope: 'diff',
    keys: ['d'],
    hint: 'pager',
    run: (context) => pageSource(context, topDialogOf(context.state, 'diff')?.source as DiffSource),
  },
];

export async function viewDiff(context: ActionContext, source: DiffSource): Promise<void> {
  const rows = await runTask(
    context,
    'Reading the diff',
    (_workspace, { signal }) => readRows(source, signal),
    { changesNothing: true },
  );
  await openDialog({ kind: 'diff', source, rows, shift: 0 });
}

export function viewChanges(context: ActionContext, { path, files }: StatusRow): Promise<void> {
  return viewDiff(
    context,
    changesSource(currentWorkspace(), chosenWorktree(context.state), path, touchedPaths(files)),
  );
}

export function pageSource(context: ActionContext, source: DiffSource): Promise<void> {
  return runTask(
    context,
    'Reading the diff',
    async ({ config: { settings } }, { signal, terminal }) => {
      const diff = await source.read({ signal, maxBytes: settings.max_diff_chars * 4 || undefined });
      const text = [
        ...diff.preamble,
        ...(diff.preamble.length > 0 ? [''] : []),
        wholePatch(diff).toString(),
      ].join('\n');
      if (text === '')
        return say(
          'info',
          `There are no changes to show. ${keyOf('git-diff-branch')} shows what the branch has changed.`,
        );
      await terminal?.lend((output) =>
        pageDiff(settings, text, activeTheme(context.state)?.syntaxTheme, output),
      );
    },
    { changesNothing: true },
  );
}

async function readRows(source: DiffSource, signal?: AbortSignal): Promise<DiffRow[]> {
  return diffRows(await source.read({ signal, maxBytes: VIEWER_BYTES }), VIEWER_BYTES);
}

function rowAtCursor(state: AppState): DiffRow | undefined {
  const dialog = topDialogOf(state, 'diff');
  return dialog?.rows[listView(state, dialog.id).index];
}

async function stageHunk({ state, live }: ActionContext): Promise<void> {
  const dialog = topDialogOf(state, 'diff');
  const { file, hunk = file?.hunks[0] } = rowAtCursor(state) ?? {};
  const worktree = dialog?.source.worktree;
  if (!dialog || !file || !worktree) return;
  const hunkRows = (rows: readonly DiffRow[]): DiffRow[] => rows.filter(({ kind }) => kind === 'hunk');
  const place = hunkRows(dialog.rows).findIndex((row) => row.hunk === hunk);
  const addsMarkers =
    file.side !== 'staged' &&
    (hunk ? [hunk] : file.hunks).some(({ lines }) =>
      lines.some((line) => /^\+(<{7,}|>{7,})( |\r?$)/.test(line)),
    );
  if (addsMarkers && file.side !== 'conflicted' && !(await mayKeepMarkers([file.path], 'Stage'))) return;
  await toggleHunk(worktree, file, hunk);
  noteIrreversible(`${file.side === 'staged' ? 'Unstaging' : 'Staging'} part of ${file.path}`);
  live?.refreshStatus(worktree);
  const rows = await readRows(dialog.source);
  updateDialog(dialog, { rows });
  // The hunk that has moved up into its place, so that pressing the key again goes on down the file.
  selectRow(dialog.id, Number((hunkRows(rows)[place] ?? hunkRows(rows).at(-1))?.key ?? 0));
}

function jumpTo(kind: DiffRow['kind'], direction: 1 | -1): Action['run'] {
  return ({ state }) => {
    const dialog = topDialogOf(state, 'diff');
    if (!dialog) return;
    const { index } = listView(state, dialog.id);
    const isWanted = (row: DiffRow, place: number): boolean =>
      row.kind === kind && (place - index) * direction > 0;
    const target = direction > 0 ? dialog.rows.findIndex(isWanted) : dialog.rows.findLastIndex(isWanted);
    if (target === -1) say('info', `No ${direction > 0 ? 'later' : 'earlier'} ${kind}`);
    else updateList(dialog.id, { key: String(target), index: target, offset: target });
  };
}

function shiftBy(cells: number): Action['run'] {
  return ({ state }) => {
    const dialog = topDialogOf(state, 'diff');
    if (dialog) updateDialog(dialog, { shift: Math.max(0, dialog.shift + cells) });
  };
}
