import { abbreviateHome } from '../../base/paths.ts';
import { entryAge, entryState, trashAge } from '../../format/outcomes.ts';
import { InUse } from '../../operations/journal/trash-step.ts';
import { entriesWithFiles, purge } from '../../operations/undo/purge.ts';
import { listTrash, looseTrash, restoreFromTrash } from '../../operations/undo/trash.ts';
import {
  entryToRedo,
  entryToUndo,
  isRedoable,
  listOperations,
  notReversibleNote,
  redo,
  type UndoOptions,
  undo,
  undoneNote,
  whyFinal,
} from '../../operations/undo/undo.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import { pick } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace, noteIrreversible } from '../../store/repository.ts';
import { getState, setState } from '../../store/store.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { runTask } from '../machinery/task.ts';

export const undoActions: Action[] = [
  {
    id: 'journal-undo',
    title: 'Undo the last operation',
    scope: 'global',
    keys: ['u'],
    hint: 'undo',
    run: undoLast,
  },
  {
    id: 'journal-redo',
    title: 'Redo what was undone last',
    scope: 'global',
    keys: ['ctrl+y'],
    run: (context) => redoEntry(context, entryToRedo(currentWorkspace())),
  },
  {
    id: 'journal-show',
    title: 'Journal: see past operations, and undo or redo one',
    scope: 'global',
    keys: ['U'],
    run: browseJournal,
  },
  {
    id: 'journal-trash',
    title: 'Trash: restore a deleted worktree',
    scope: 'global',
    keys: [],
    run: browseTrash,
  },
  {
    id: 'journal-empty-trash',
    title: 'Empty the trash',
    scope: 'global',
    keys: [],
    async run(context) {
      const ids = entriesWithFiles(currentWorkspace());
      if (ids.length === 0) return say('info', 'The trash is empty');
      const names = [
        ...listTrash(currentWorkspace()).map(({ step }) => step.name),
        ...looseTrash(currentWorkspace()),
      ];
      if (!(await confirm('Empty the trash?', ['This cannot be undone.', ...names], 'Delete for good', true)))
        return;
      const [spared] = (
        await runTask(context, 'Emptying the trash', (workspace) => purge(workspace, ids))
      ).values();
      say(spared ? 'warning' : 'success', spared ? `Not all was deleted: ${spared}` : 'The trash is empty');
    },
  },
];

/** What was done last may be something that the journal does not hold. Passing over it silently would surprise. */
export function undoLast(context: ActionContext): Promise<void> | undefined {
  const { lastIrreversible } = context.state;
  setState({ lastIrreversible: undefined });
  const isLatest = (time: number): boolean =>
    listOperations(currentWorkspace()).every(({ changedAt }) => changedAt <= time);
  if (lastIrreversible && isLatest(lastIrreversible.at))
    return void say(
      'warning',
      `${lastIrreversible.what} cannot be undone. Undo again for the operation before it.`,
    );
  return undoEntry(context, entryToUndo(currentWorkspace()));
}

async function undoEntry(context: ActionContext, entry: JournalEntry): Promise<void> {
  // For one that is final, undo itself says why, and moves on to the one before.
  const options = whyFinal(entry) ? { id: entry.id } : await agreeTo(undo, entry, 'Undo');
  if (!options) return;
  const undone = await runTask(context, 'Undoing', (workspace) => undo(workspace, options));
  await context.live?.refresh();
  const restored = undone.steps.find((step) => step.type === 'trash');
  if (restored) selectWorktree(restored.worktreeId);
  say('success', undoneNote(currentWorkspace(), undone));
}

async function redoEntry(context: ActionContext, entry: JournalEntry): Promise<void> {
  const options = await agreeTo(redo, entry, 'Redo');
  if (!options) return;
  await runTask(context, 'Redoing', (workspace) => redo(workspace, options));
  await context.live?.refresh();
  say('success', `Redid "${entry.title}".`);
}

/** The operation may be another terminal's or an agent's, so it is named first. One that would be refused is not offered. */
async function agreeTo(
  operation: typeof undo,
  entry: JournalEntry,
  verb: 'Undo' | 'Redo',
): Promise<UndoOptions | undefined> {
  const { id, title } = entry;
  const inUse = await operation(currentWorkspace(), { id, isDryRun: true }).then(
    () => undefined,
    (error: unknown) => (error instanceof InUse ? error : Promise.reject(error)),
  );
  const when = entryAge(entry) === 'now' ? 'just now' : `${entryAge(entry)} ago`;
  const note =
    entry.state === 'done' ? notReversibleNote(entry) : verb === 'Undo' ? ' It was interrupted.' : '';
  const lines = [`${title} (${when}).${note}`, ...(inUse ? [`  ! ${inUse.reason}`] : [])];
  const isAgreed = await confirm(
    `${verb}?`,
    lines,
    inUse ? `${verb} it regardless` : `${verb} it`,
    inUse !== undefined,
  );
  return isAgreed ? { id, isForced: inUse !== undefined } : undefined;
}

async function browseJournal(context: ActionContext): Promise<void> {
  const items = listOperations(currentWorkspace()).map((entry) => {
    const state = entryState(entry);
    return {
      label: entry.title,
      detail: isRedoable(entry) ? 'undone: redo it' : undefined,
      hint: entryAge(entry),
      whyDisabled: /^(done|abandoned)$/.test(state) || isRedoable(entry) ? undefined : state,
      value: entry,
    };
  });
  if (items.length === 0) return say('info', 'Nothing has been done yet');
  const entry = await pick({ title: 'Journal: choose what to undo', items });
  if (entry) await (isRedoable(entry) ? redoEntry : undoEntry)(context, entry);
}

async function browseTrash(context: ActionContext): Promise<void> {
  const items = listTrash(currentWorkspace()).map(({ id, entry, step }) => ({
    label: step.name,
    detail: abbreviateHome(step.path),
    hint: trashAge(entry),
    value: id,
  }));
  if (items.length === 0) return say('info', 'The trash is empty');
  const id = await pick({ title: 'Trash: choose what to restore', items });
  if (!id) return;
  const { name, path } = await runTask(context, 'Restoring', (workspace) => restoreFromTrash(workspace, id));
  const restored = getState().worktrees.find((worktree) => worktree.path === path);
  if (restored) selectWorktree(restored.id);
  noteIrreversible(`Restoring ${name}`);
  say('success', `Restored ${name}`);
}
