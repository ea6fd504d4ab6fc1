import { abbreviateHome } from '../base/paths.ts';
import { entryAge, entryState } from '../format/outcomes.ts';
import { entriesWithFiles, listTrash, purge, restoreFromTrash } from '../operations/trash.ts';
import { entryToUndo, lastingNote, listOperations, undo } from '../operations/undo.ts';
import type { JournalEntry } from '../storage/journal-format.ts';
import { pick } from '../store/dialogs.ts';
import { say } from '../store/messages.ts';
import { currentWorkspace } from '../store/repository.ts';
import type { Action, ActionContext } from './action.ts';
import { confirm, selectWorktree } from './confirm.ts';
import { runTask } from './task.ts';

export const undoActions: Action[] = [
  {
    id: 'journal-undo',
    title: 'Undo the last operation',
    scope: 'global',
    keys: ['u'],
    hint: 'undo',
    run: (context) => undoEntry(context, entryToUndo(currentWorkspace())),
  },
  {
    id: 'journal-show',
    title: 'Journal: see past operations, and undo one',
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
      const names = listTrash(currentWorkspace()).map(({ step }) => step.name);
      if (!(await confirm('Empty the trash?', ['This cannot be undone.', ...names], 'Delete for good', true)))
        return;
      await runTask(context, 'Emptying the trash', (workspace) => purge(workspace, ids));
      say('success', 'The trash is empty');
    },
  },
];

async function undoEntry(context: ActionContext, entry: JournalEntry): Promise<void> {
  // The last operation may be another terminal's or an agent's, so it is named first.
  const when = entryAge(entry) === 'now' ? 'just now' : `${entryAge(entry)} ago`;
  if (
    entryState(entry) === 'done' &&
    !(await confirm('Undo?', [`${entry.title} (${when}).${lastingNote(entry)}`], 'Undo it'))
  )
    return;
  await runTask(context, 'Undoing', (workspace) => undo(workspace, { id: entry.id }));
  await context.live?.refresh();
  const restored = entry.steps.find((step) => step.type === 'trash');
  if (restored) selectWorktree(restored.worktreeId);
  say('success', `Undid "${entry.title}".${lastingNote(entry)}`);
}

async function browseJournal(context: ActionContext): Promise<void> {
  const items = listOperations(currentWorkspace()).map((entry) => {
    const state = entryState(entry);
    return {
      label: entry.title,
      hint: entryAge(entry),
      whyDisabled: state === 'done' ? undefined : state,
      value: entry,
    };
  });
  if (items.length === 0) return say('info', 'Nothing has been done yet');
  const entry = await pick({ title: 'Journal: choose what to undo', items });
  if (entry) await undoEntry(context, entry);
}

async function browseTrash(context: ActionContext): Promise<void> {
  const items = listTrash(currentWorkspace()).map(({ id, entry, step }) => ({
    label: step.name,
    detail: abbreviateHome(step.path),
    hint: entryAge(entry),
    value: id,
  }));
  if (items.length === 0) return say('info', 'The trash is empty');
  const id = await pick({ title: 'Trash: choose what to restore', items });
  if (!id) return;
  const { name, worktreeId } = await runTask(context, 'Restoring', (workspace) =>
    restoreFromTrash(workspace, id),
  );
  selectWorktree(worktreeId);
  say('success', `Restored ${name}`);
}
