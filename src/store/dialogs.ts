import type { Line } from '../terminal/line.ts';
import { type AppState, getState, setState } from './store.ts';

export interface ViewerSpec {
  kind: 'viewer';
  title: string;
  lines: readonly Line[];
}

export interface MenuItem<Value = unknown> {
  label: string;
  detail?: string;
  /** A key that picks it at once. */
  key?: string;
  value: Value;
}

export interface MenuSpec<Value = unknown> {
  kind: 'menu';
  title: string;
  /** Shown above the choices. */
  body?: readonly Line[];
  items: readonly MenuItem<Value>[];
}

export type DialogSpec = ViewerSpec | MenuSpec;

export type Dialog<Spec extends DialogSpec = DialogSpec> = Spec & {
  id: string;
  answer: (value: unknown) => void;
};

export interface DialogsSlice {
  /** The last is on top, and has the keys. */
  dialogs: readonly Dialog[];
}

let opened = 0;

export function showText(title: string, lines: readonly Line[]): Promise<void> {
  return openDialog<void>({ kind: 'viewer', title, lines });
}

export function chooseFromMenu<Value>(menu: Omit<MenuSpec<Value>, 'kind'>): Promise<Value | undefined> {
  return openDialog<Value>({ kind: 'menu', ...menu });
}

/** Resolves with the user's answer, or with undefined when they close it. */
export function openDialog<Answer>(spec: DialogSpec): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const dialog = {
      ...spec,
      id: `dialog-${++opened}`,
      answer: (value: unknown) => resolve(value as Answer),
    };
    setState({ dialogs: [...getState().dialogs, dialog] });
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
