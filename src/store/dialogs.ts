import type { DiffRow } from '../format/diff-rows.ts';
import type { FileChange } from '../git/diff.ts';
import type { DiffSource } from '../operations/diffs.ts';
import type { Line } from '../terminal/line.ts';
import type { EditedText } from '../terminal/text-editing.ts';
import { updateList } from './lists.ts';
import { type AppState, getState, setState } from './store.ts';

export interface ViewerSpec {
  kind: 'viewer';
  title: string;
  lines: readonly Line[];
}

/** The live output of a running task. */
export interface TaskSpec {
  kind: 'task';
  title: string;
  taskId: number;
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

export interface PickerItem<Value = unknown> {
  /** What typing is matched against. */
  label: string;
  /** Before the label, such as a colour sample. */
  prefix?: Line;
  detail?: string;
  /** At the right edge. */
  hint?: string;
  whyDisabled?: string;
  value: Value;
}

export interface PickerSpec<Value = unknown> {
  kind: 'picker';
  title: string;
  items: readonly PickerItem<Value>[];
  startsAt?: number;
  /** An entry made from the typed text, offered after the matches. */
  fromQuery?: (query: string) => PickerItem<Value> | undefined;
  onHighlight?(value: Value): void;
}

export interface PromptSpec {
  kind: 'prompt';
  title: string;
  initial?: string;
  /** Earlier or likely answers, for the arrow keys. */
  suggestions?: readonly string[];
  /** What to show below the field for the text so far. With a problem, it cannot be submitted. */
  review?: (value: string) => { lines?: readonly Line[]; problem?: string };
}

export interface ChecklistSpec<Value = unknown> {
  kind: 'checklist';
  title: string;
  items: readonly PickerItem<Value>[];
  /** The positions of the ticked items. */
  ticked: ReadonlySet<number>;
  onToggle?(value: Value, isTicked: boolean): void;
}

export interface DiffSpec {
  kind: 'diff';
  source: DiffSource;
  rows: DiffRow[];
  /** How far it is scrolled sideways. */
  shift: number;
}

export interface CommitFilesSpec {
  kind: 'commit';
  title: string;
  commit: string;
  message: string[];
  files: FileChange[];
  collapsed: ReadonlySet<string>;
}

/** Text of several lines. Its subject, if it has one, is the dialog's text field. */
export interface ComposerSpec {
  kind: 'composer';
  title: string;
  hasSubject: boolean;
  body: EditedText;
  generate?: () => Promise<string>;
}

/** The latest scan's findings, beside the hunks of the selected one. */
export interface RadarSpec {
  kind: 'radar';
  /** How often the row with this key has been turned to its next rival. */
  turned?: { key: string; times: number };
}

export type DialogSpec =
  | RadarSpec
  | DiffSpec
  | CommitFilesSpec
  | ComposerSpec
  | ViewerSpec
  | TaskSpec
  | MenuSpec
  | PickerSpec
  | PromptSpec
  | ChecklistSpec;

export type Dialog<Spec extends DialogSpec = DialogSpec> = Spec & {
  id: string;
  answer: (value: unknown) => void;
};

export interface DialogsSlice {
  /** The last is on top, and has the keys. */
  dialogs: readonly Dialog[];
  /** A question that has just appeared by itself, and ignores keys for a moment. */
  unseenDialogId: string | undefined;
}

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

export function askText(prompt: Omit<PromptSpec, 'kind'>): Promise<string | undefined> {
  const answer = openDialog<string>({ kind: 'prompt', ...prompt });
  updateList(`dialog-${opened}`, { editing: 'filter', filter: prompt.initial ?? '' });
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
    // A passing remark makes way for the dialog's keys.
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
