import { editText } from '../../launchers/editor.ts';
import type { ComposerSpec, Dialog } from '../../store/dialog-specs.ts';
import { closeDialog, openDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { keepDraft, takeDraft } from '../../store/drafts.ts';
import { sendCursorToEnd } from '../../store/field.ts';
import { say } from '../../store/messages.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';

export interface Composed {
  text: string;
  /** False when the user backed out; the text is then theirs to keep as a draft. */
  isConfirmed: boolean;
}

export const composerActions: Action[] = [
  {
    id: 'subject-confirm',
    title: 'Confirm',
    scope: 'subject',
    keys: ['enter'],
    hint: 'confirm',
    run: ({ state }) => finish(state, true),
  },
  {
    id: 'composer-confirm',
    title: 'Confirm',
    scope: 'composer',
    keys: ['ctrl+s', 'alt+enter'],
    hint: 'confirm',
    run: ({ state }) => finish(state, true),
  },
  {
    id: 'composer-switch',
    title: 'Go between the subject and the body',
    scope: 'composer',
    keys: ['tab', 'shift+tab'],
    hint: 'subject/body',
    whyDisabled: (state) => (topDialogOf(state, 'composer')?.hasSubject ? undefined : 'There is no subject'),
    run({ state }) {
      const dialog = topDialogOf(state, 'composer');
      if (dialog) updateDialog(dialog, { isEditingSubject: !dialog.isEditingSubject });
    },
  },
  {
    id: 'composer-editor',
    title: 'Write it in your editor',
    scope: 'composer',
    keys: ['ctrl+x'],
    hint: 'editor',
    run: inEditor,
  },
  {
    id: 'composer-generate',
    title: 'Have commit.auto_generate_command write it',
    scope: 'composer',
    keys: ['ctrl+o'],
    hint: 'generate',
    whyDisabled: (state) =>
      topDialogOf(state, 'composer')?.generate ? undefined : 'commit.auto_generate_command is not set',
    async run({ state }) {
      const dialog = topDialogOf(state, 'composer');
      const text = await dialog?.generate?.();
      if (dialog && text) setText(dialog, text);
    },
  },
  {
    id: 'composer-cancel',
    title: 'Close',
    scope: 'composer',
    keys: ['esc', 'ctrl+c'],
    hint: 'close',
    run: ({ state }) => finish(state, false),
  },
];

export async function compose(
  spec: Pick<ComposerSpec, 'title' | 'hasSubject' | 'generate'>,
  initial: string,
): Promise<Composed> {
  const answer = openDialog<Composed>({
    kind: 'composer',
    ...spec,
    subject: '',
    isEditingSubject: false,
    body: { text: '', cursor: 0 },
  });
  setText(topDialogOf(getState(), 'composer') as Dialog<ComposerSpec>, takeDraft(spec.title) ?? initial);
  const composed = (await answer) ?? { text: initial, isConfirmed: false };
  if (composed.isConfirmed) keepDraft(spec.title, composed.text);
  return composed;
}

function setText(dialog: Dialog<ComposerSpec>, text: string): void {
  const [subject = '', ...rest] = text.split('\n');
  const body = dialog.hasSubject ? rest.join('\n').replace(/^\n+/, '') : text;
  updateDialog(dialog, { body: { text: body, cursor: body.length } });
  if (dialog.hasSubject) updateDialog(dialog, { subject, isEditingSubject: true });
  sendCursorToEnd();
}

function textOf({ subject, hasSubject, body }: Dialog<ComposerSpec>): string {
  return (hasSubject ? `${subject.trim()}\n\n${body.text}` : body.text).trimEnd();
}

function finish(state: AppState, isConfirmed: boolean): void {
  const dialog = topDialogOf(state, 'composer');
  if (!dialog) return;
  if (isConfirmed && dialog.hasSubject && dialog.subject.trim() === '') say('info', 'Write a subject first');
  else closeDialog(dialog, { text: textOf(dialog), isConfirmed });
}

async function inEditor(context: ActionContext): Promise<void> {
  const dialog = topDialogOf(context.state, 'composer');
  if (!dialog) return;
  const name = dialog.hasSubject ? 'COMMIT_EDITMSG' : 'note.md';
  const edited = await runTask(context, 'Editing', async ({ config }, ui) =>
    ui.terminal?.lend((output) => editText(config.settings.editor, name, textOf(dialog), output)),
  );
  if (edited !== undefined) setText(dialog, edited);
}
