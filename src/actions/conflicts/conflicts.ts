import type { ConflictRow } from '../../format/conflict-rows.ts';
import { loadSyntaxColors } from '../../format/syntax.ts';
import type { ConflictChoice, ConflictRegion } from '../../git/conflict-regions.ts';
import { openMergetool } from '../../git/mergetool.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { readConflict, settleConflict } from '../../operations/conflicts/conflict.ts';
import { lastChoiceIn } from '../../operations/conflicts/last-choice.ts';
import { undo } from '../../operations/undo/undo.ts';
import { keyOf } from '../../store/action-keys.ts';
import type { ConflictSpec, Dialog } from '../../store/dialog-specs.ts';
import { closeDialog, openDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { updateList } from '../../store/lists.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { conflictedPaths, conflictScreenRows } from '../../store/selectors/conflict-view.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { nextInCycle } from '../../store/view.ts';
import { editInWorktree } from '../changes/edit-file.ts';
import { stageFiles } from '../changes/stage-files.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

type ConflictDialog = Dialog<ConflictSpec>;

const CHOICES: [choice: ConflictChoice, key: string, what: string, hint: string][] = [
  ['ours', 'o', 'the upper side', 'upper'],
  ['theirs', 't', 'the lower side', 'lower'],
  ['both', 'b', 'both sides', 'both'],
];

export const conflictActions: Action[] = [
  ...CHOICES.map(([choice, key, what, hint]) =>
    inConflict(
      {
        id: `conflict-${choice}`,
        title: `Take ${what} in this conflict`,
        keys: [key],
        hint,
        whyDisabled: whyNot(choice),
      },
      (dialog, context) => choose(context, dialog, choice, regionAtCursor(context.state, dialog)),
    ),
  ),
  inConflict(
    { id: 'conflict-undo', title: 'Take the last choice back', keys: ['u'], hint: 'take back' },
    takeBack,
  ),
  inConflict(
    { id: 'conflict-edit', title: 'Edit the file at this line', keys: ['e'], hint: 'edit' },
    async (dialog, context) => {
      const { rows, index } = listView(context.state, dialog.id);
      await editInWorktree(
        context,
        dialog.worktree,
        dialog.conflict.path,
        (rows[index] as ConflictRow | undefined)?.number,
      );
      await show(dialog, dialog.conflict.path);
    },
  ),
  ...CHOICES.map(([choice, key, what]) =>
    inConflict(
      {
        id: `conflict-all-${choice}`,
        title: `Take ${what} in the whole file`,
        keys: [key.toUpperCase()],
        hint: choice === 'ours' ? 'upper for all' : undefined,
        whyDisabled: whyNot(choice),
      },
      (dialog, context) => choose(context, dialog, choice),
    ),
  ),
  inConflict(
    { id: 'conflict-mergetool', title: 'Open git mergetool', keys: ['M'], hint: 'mergetool' },
    async (dialog, context) => {
      await runMergetool(context, dialog.worktree, dialog.conflict.path);
      await show(dialog, dialog.conflict.path);
    },
  ),
  inConflict(
    { id: 'conflict-stage', title: 'Stage the file as it is', keys: ['s'] },
    async (dialog, context) => {
      const files = selectedWorktreeRow(context.state)?.status?.files.filter(
        ({ path }) => path === dialog.conflict.path,
      );
      await stageFiles(context, dialog.worktree, files ?? [], dialog.conflict.path);
      await show(dialog, dialog.conflict.path);
    },
  ),
  inConflict({ id: 'conflict-next', title: 'Next conflict', keys: [']'], hint: 'next' }, (dialog) =>
    stepToRegion(dialog, 1),
  ),
  inConflict({ id: 'conflict-previous', title: 'Previous conflict', keys: ['['] }, (dialog) =>
    stepToRegion(dialog, -1),
  ),
  inConflict(
    { id: 'conflict-next-file', title: 'Next file that is in conflict', keys: ['tab'] },
    (dialog, { state }) => show(dialog, nextInCycle(conflictedPaths(state), dialog.conflict.path)),
  ),
  {
    id: 'status-mergetool',
    title: 'Open git mergetool',
    scope: 'status',
    keys: ['ctrl+t'],
    whyDisabled: (state) => (conflictedPaths(state).length > 0 ? undefined : 'No file is in conflict'),
    run: (context) => runMergetool(context, chosenWorktree(context.state)),
  },
];

export async function viewConflict(worktree: Worktree, path: string): Promise<void> {
  const [conflict] = await Promise.all([
    readConflict(currentWorkspace(), worktree, path),
    loadSyntaxColors(),
  ]);
  if (!conflict) return say('info', `${path} is settled`);
  const keys = {
    ours: keyOf('conflict-ours'),
    theirs: keyOf('conflict-theirs'),
    stage: keyOf('conflict-stage'),
  };
  const closed = openDialog({ kind: 'conflict', worktree, conflict, keys });
  selectRegion(0);
  await closed;
}

function inConflict(
  binding: Omit<Action, 'scope' | 'run'>,
  run: (dialog: ConflictDialog, context: ActionContext) => unknown,
): Action {
  return {
    ...binding,
    scope: 'conflict',
    run: (context) => run(topDialogOf(context.state, 'conflict') as ConflictDialog, context),
  };
}

function whyNot(choice: ConflictChoice): Action['whyDisabled'] {
  return (state) =>
    choice === 'both' && !topDialogOf(state, 'conflict')?.conflict.regions.length
      ? 'This file can only have one side'
      : undefined;
}

function regionAtCursor(state: AppState, dialog: ConflictDialog): ConflictRegion | undefined {
  const { index } = listView(state, dialog.id);
  return conflictScreenRows(state.size, dialog)
    .slice(index)
    .find(({ region }) => region)?.region;
}

async function choose(
  context: ActionContext,
  dialog: ConflictDialog,
  choice: ConflictChoice,
  region?: ConflictRegion,
): Promise<void> {
  const { worktree, conflict } = dialog;
  const place = region ? conflict.regions.indexOf(region) : 0;
  try {
    const isStaged = await runTask(context, 'Settling', (workspace) =>
      settleConflict(workspace, worktree, conflict, choice, region),
    );
    if (isStaged)
      say(
        'success',
        `${conflict.path} is settled and staged. ${keyOf('conflict-undo')} takes the choice back.`,
      );
  } finally {
    await context.live?.readStatusNow(worktree);
    await show(dialog, conflict.path, place);
  }
}

async function takeBack(dialog: ConflictDialog, context: ActionContext): Promise<void> {
  const entry = lastChoiceIn(currentWorkspace(), dialog.worktree);
  const [step] = entry?.steps ?? [];
  if (!entry || step?.type !== 'files') return say('info', 'There is no choice to take back');
  await runTask(context, 'Undoing', (workspace) => undo(workspace, { id: entry.id }));
  await context.live?.readStatusNow(dialog.worktree);
  const before = dialog.conflict.lines;
  await show(dialog, step.files[0] ?? step.paths[0] ?? '');
  const { lines = [], regions = [] } = topDialogOf(getState(), 'conflict')?.conflict ?? {};
  const firstDifference = lines.findIndex((line, at) => line !== before[at]);
  selectRegion(
    Math.max(
      0,
      regions.findIndex(({ end }) => end >= firstDifference),
    ),
  );
  say('info', `Took back "${entry.title}"`);
}

/** Shows that file again, or once it is settled the next that is not. When none is left, the view closes. */
async function show(dialog: ConflictDialog, path: string, place = 0): Promise<void> {
  for (const each of new Set([path, ...conflictedPaths(getState())])) {
    const conflict = await readConflict(currentWorkspace(), dialog.worktree, each);
    if (!conflict) continue;
    updateDialog(dialog, { conflict });
    return selectRegion(each === path ? place : 0);
  }
  closeDialog(dialog);
}

function selectRegion(place: number): void {
  const dialog = topDialogOf(getState(), 'conflict');
  if (!dialog) return;
  const starts = conflictScreenRows(getState().size, dialog).flatMap(({ isStart }, at) =>
    isStart ? at : [],
  );
  const index = starts[place] ?? starts[0] ?? 0;
  updateList(dialog.id, { key: undefined, index, offset: Math.max(0, index - 4) });
}

function stepToRegion(dialog: ConflictDialog, step: 1 | -1): void {
  const { regions } = dialog.conflict;
  const current = regionAtCursor(getState(), dialog);
  if (current) selectRegion(regions.indexOf(nextInCycle(regions, current, step)));
}

async function runMergetool(context: ActionContext, worktree: Worktree, path?: string): Promise<void> {
  await runTask(context, 'git mergetool', async (_workspace, ui) =>
    ui.terminal?.lend((output) => openMergetool(worktree, path, output)),
  );
  await context.live?.readStatusNow(worktree);
}
