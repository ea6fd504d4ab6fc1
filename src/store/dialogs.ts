import type { Line } from '../terminal/line.ts';
import type { ChecklistSpec, Dialog, DialogSpec, MenuSpec, PickerSpec, PromptSpec } from './dialog-specs.ts';
import { keepDraft, takeDraft } from './drafts.ts';
import { updateList } from './lists.ts';
import type { AppState } from './state.ts';
import { getState, setState } from './store.ts';

let opened = 0;

export function showText(title: string, lines: readonly Line[]): Promise<void> {
  return openDialog<void>({ kind: 'viewer', title, lines });
}

export function chooseFromMenu<Value>(menu: Omit<MenuSpec<Value>, 'kind'>): Promise<Value | undefined> {
  return openDialog<Value>({ kind: 'menu', ...menu });
}

export function pick<Value>(picker: Omit<PickerSpec<Value>, 'kind'>): Promise<Value | undefined> {
  const answer = openDialog<Value>({ kind: 'picker', ...picker });
  updateList(`dialog-${opened}`, { editing: 'filter', index: Math.max(0, picker.startsAt ?? 0) });
  return answer;
}

export async function askText({
  initial = '',
  ...prompt
}: Omit<PromptSpec, 'kind' | 'text'> & { initial?: string }): Promise<string | undefined> {
  const answer = await openDialog<string>({
    kind: 'prompt',
    text: takeDraft(prompt.title) ?? initial,
    ...prompt,
  });
  if (answer !== undefined) keepDraft(prompt.title, answer);
  return answer;
}

/** Resolves with the values that are ticked when the user confirms. */
export function tickOff<Value>(checklist: Omit<ChecklistSpec<Value>, 'kind'>): Promise<Value[] | undefined> {
  return openDialog<Value[]>({ kind: 'checklist', ...checklist });
}

/** Resolves with the user's answer, or with undefined when they close it. */
export function openDialog<Answer>(spec: DialogSpec): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const dialog = {
      ...spec,
      id: `dialog-${++opened}`,
      answer: (value: unknown) => resolve(value as Answer),
    };
    const { dialogs, shownMessage } = getState();
    // An info message is cleared, so that the footer can show the dialog's keys.
    const isPassing = shownMessage?.level === 'info';
    setState({ dialogs: [...dialogs, dialog], shownMessage: isPassing ? undefined : shownMessage });
  });
}

export function updateDialog<Spec extends DialogSpec>(dialog: Dialog<Spec>, change: Partial<Spec>): void {
  setState({
    dialogs: getState().dialogs.map((each) => (each.id === dialog.id ? { ...each, ...change } : each)),
  });
}

export function closeDialog(dialog: Dialog | undefined, answer?: unknown): void {
  if (!dialog) return;
  const { dialogs, lists } = getState();
  const { [dialog.id]: _closed, ...otherLists } = lists;
  setState({ dialogs: dialogs.filter(({ id }) => id !== dialog.id), lists: otherLists });
  dialog.answer(answer);
}

export function topDialog(state: AppState): Dialog | undefined {
  return state.dialogs.at(-1);
}

export function topDialogOf<Kind extends Dialog['kind']>(
  state: AppState,
  kind: Kind,
): Extract<Dialog, { kind: Kind }> | undefined {
  const dialog = topDialog(state);
  return dialog?.kind === kind ? (dialog as Extract<Dialog, { kind: Kind }>) : undefined;
}

/** The pane or dialog that navigation keys act on. */
export function activeListId(state: AppState): string {
  return topDialog(state)?.id ?? state.focus;
}
