import type { Worktree } from '../../git/worktrees.ts';
import { addNoteTask, setTaskDone, tasksIn } from '../../operations/worktrees/notes.ts';
import { askText, tickOff } from '../../store/dialogs.ts';
import { takeDraft } from '../../store/drafts.ts';
import { sayError } from '../../store/messages.ts';
import { currentWorkspace, noteIrreversible, reloadMetadata } from '../../store/repository.ts';
import { allWorktreeRows, selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import { getState } from '../../store/store.ts';

export async function taskBoard(): Promise<void> {
  for (let target = await showTasks(); target; target = await showTasks()) {
    const text = (await askText({ title: `New task for ${target.label}` }))?.trim();
    if (!text) return;
    await addNoteTask(currentWorkspace(), target, text);
    takeDraft(`New task for ${target.label}`);
    noteIrreversible(`Adding "${text}"`);
    reloadMetadata();
  }
}

/** Resolves with the worktree that a task is to be added to, if the user wants that. */
async function showTasks(): Promise<Worktree | undefined> {
  const state = getState();
  const items = allWorktreeRows(state).flatMap(({ worktree, metadata }) =>
    tasksIn(metadata?.note ?? '').map((task) => ({
      label: task.text,
      detail: worktree.label,
      value: { worktree, task },
    })),
  );
  let saved: Promise<unknown> = Promise.resolve();
  let target: Worktree | undefined;
  await tickOff({
    title: 'Tasks',
    items,
    ticked: new Set(items.flatMap(({ value }, index) => (value.task.isDone ? index : []))),
    onToggle({ worktree, task }, isDone) {
      noteIrreversible(`Ticking "${task.text}"`);
      saved = saved
        .then(() => setTaskDone(currentWorkspace(), worktree, task, isDone))
        .then(reloadMetadata, sayError);
    },
    onAdd(beside) {
      target = beside?.worktree ?? selectedWorktree(state);
    },
  });
  await saved;
  return target;
}
