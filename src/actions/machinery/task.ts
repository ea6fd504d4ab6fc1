import { LwtError } from '../../base/errors.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { Question, Ui } from '../../operations/ui.ts';
import { askText, chooseFromMenu, closeDialog, openDialog, showText } from '../../store/dialogs.ts';
import { takeDraft } from '../../store/drafts.ts';
import { say, sayError } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { menuLayout } from '../../store/selectors/dialog-layout.ts';
import type { Task } from '../../store/state.ts';
import { getState, setState } from '../../store/store.ts';
import { addOutput, addTask, removeTask } from '../../store/tasks.ts';
import { span } from '../../terminal/line.ts';
import type { Tui } from './action.ts';

/**
 * Runs an operation with the interface as its `Ui`, and reads the repository again afterwards.
 * Its output opens a dialog when it starts, unless the task is `quiet`.
 */
export async function runTask<Result>(
  { terminal, live }: Tui,
  title: string,
  work: (workspace: Workspace, ui: Ui) => Promise<Result>,
  { isQuiet = false, changesNothing = false, holdsKeys = true } = {},
): Promise<Result> {
  const stopper = new AbortController();
  const task = addTask(title, holdsKeys, () => stopper.abort());
  const ui: Ui = {
    signal: stopper.signal,
    terminal: {
      lend(program) {
        setState({ isAway: true });
        return terminal.lend(program).finally(() => setState({ isAway: false }));
      },
    },
    progress(step) {
      task.step = step;
    },
    transfer(state) {
      task.step = state;
    },
    output(text) {
      if (task.output === '' && !isQuiet) void showTask(task);
      addOutput(task, text);
    },
    notice: (text) => say('warning', text),
    ask,
  };
  try {
    return await work(currentWorkspace(), ui);
  } finally {
    if (!changesNothing) await live?.refreshList();
    closeDialog(getState().dialogs.find((dialog) => dialog.kind === 'task' && dialog.taskId === task.id));
    removeTask(task);
  }
}

/** For work that takes a while and that nothing waits for. Keys go on working at once. */
export function runInBackground(
  tui: Tui,
  title: string,
  work: (workspace: Workspace, ui: Ui) => Promise<unknown>,
): void {
  if (getState().tasks.some((task) => task.title === title)) say('info', `${title} already`);
  else runTask(tui, title, work, { isQuiet: true }).catch(sayError);
}

/** Leaving stops whatever is still running, so it needs a yes. */
export async function mayLeave(): Promise<boolean> {
  const { tasks } = getState();
  if (tasks.length === 0) return true;
  const choices = [
    { label: 'Stay', key: 'n', value: false },
    { label: 'Stop it and leave', key: 'y', value: true },
  ];
  return ask({ title: 'Something is still running', lines: tasks.map(({ title }) => title), choices });
}

export function showTask({ id, title }: Task): Promise<unknown> {
  return openDialog({ kind: 'task', title, taskId: id });
}

export async function ask<Answer>({ title, lines = [], choices }: Question<Answer>): Promise<Answer> {
  const body = lines.map((line) => [span(line, line.startsWith('  ! ') ? { color: 'warning' } : {})]);
  const menu = { kind: 'menu', title, body, items: choices } as const;
  const { rect, body: wrapped } = menuLayout(menu, getState().size);
  // Nobody should agree to text that they could not see, so what does not fit is shown first.
  if (wrapped.length + choices.length + 2 > rect.height) await showText(`${title} (enter to answer)`, body);
  const answer = await chooseFromMenu(menu);
  const word = choices.find(({ value }) => value === answer)?.word;
  const review = (typed: string): { problem?: string } =>
    typed.trim().toLowerCase() === word ? {} : { problem: '' };
  // A word of consent is typed anew each time.
  takeDraft(`Type ${word} to go on`);
  const isBackedOut =
    word !== undefined && (await askText({ title: `Type ${word} to go on`, review })) === undefined;
  if (answer === undefined || isBackedOut) throw new LwtError('cancelled', 'Cancelled');
  return answer;
}

/** For a task that only asks a service. */
export const ONLY_ASKS = { changesNothing: true, holdsKeys: false };
