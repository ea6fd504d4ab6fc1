import { NAMED_COLORS, parseColor } from '../../format/colors.ts';
import { count } from '../../format/words.ts';
import { annotate, parseTags, saveNote } from '../../operations/worktrees/notes.ts';
import type { Metadata } from '../../storage/metadata.ts';
import { keyOf } from '../../store/action-keys.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { askText, chooseFromMenu, pick } from '../../store/dialogs.ts';
import { updateList } from '../../store/lists.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace, noteIrreversible, reloadMetadata } from '../../store/repository.ts';
import { allWorktreeRows, tagWord } from '../../store/selectors/worktree-rows.ts';
import { getState } from '../../store/store.ts';
import { span } from '../../terminal/line.ts';
import { graphemes } from '../../terminal/text-width.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree, needsWorktree } from '../machinery/requirements.ts';
import { compose } from '../screen/composer.ts';
import { taskBoard } from './task-board.ts';

const ICONS = {
  '🐛': 'bug',
  '🚀': 'feature',
  '🔧': 'fix',
  '🧹': 'clean-up',
  '🧪': 'test',
  '🔍': 'review',
  '📋': 'to do',
  '📚': 'docs',
  '🛑': 'blocked',
  '🔥': 'urgent',
  '🤖': 'agent',
  '💡': 'idea',
  '📦': 'release',
  '🎨': 'design',
  '🔒': 'security',
};

const EDITORS: Action[] = [
  {
    id: 'worktree-note',
    title: 'Edit the note',
    scope: 'global',
    keys: ['i'],
    whyDisabled: needsWorktree,
    run: editNote,
  },
  annotation('worktree-description', 'Set the description', [], async ({ description }) => {
    const typed = await askText({ title: 'Description', initial: description });
    return typed === undefined ? undefined : { description: typed.trim() || undefined };
  }),
  annotation('worktree-tags', 'Set tags', ['#'], async ({ tags = [] }) => {
    const suggestions = [...new Set(Object.values(getState().metadata).flatMap((each) => each.tags ?? []))];
    const typed = await askText({
      title: 'Tags, separated by spaces; filter with #tag',
      initial: tags.join(' '),
      suggestions,
    });
    return typed === undefined ? undefined : { tags: parseTags(typed) };
  }),
  annotation('worktree-icon', 'Set worktree icon', ['I'], () => {
    const items = Object.entries(ICONS).map(
      ([icon, label]): PickerItem<Metadata> => ({ label, prefix: [span(`${icon} `)], value: { icon } }),
    );
    const fromQuery = (typed: string): PickerItem<Metadata> | undefined =>
      [...graphemes(typed)].length === 1
        ? { label: typed, detail: 'as typed', value: { icon: typed } }
        : undefined;
    return pick({
      title: 'Icon',
      items: [{ label: 'none', prefix: [span('   ')], value: { icon: undefined } }, ...items],
      fromQuery,
    });
  }),
  annotation('worktree-color', 'Set worktree colour', [], ({ isBold }) => {
    const item = (label: string): PickerItem<Metadata> | undefined => {
      const color = parseColor(label);
      return color === undefined
        ? undefined
        : { label, prefix: [span('■■ ', { color })], value: { color: label } };
    };
    const colors = [
      ...NAMED_COLORS.keys(),
      ...Array.from({ length: 256 }, (_, index) => String(index)),
    ].flatMap((label) => item(label) ?? []);
    const items = [
      { label: 'none', value: { color: undefined, isBold: undefined } },
      { label: isBold ? 'not bold' : 'bold', value: { isBold: !isBold } },
      ...colors,
    ];
    return pick<Metadata>({
      title: 'Colour: a name, 0 to 255, or #rrggbb',
      items,
      fromQuery: (typed) => (typed.startsWith('#') ? item(typed) : undefined),
    });
  }),
];

export const noteActions: Action[] = [
  ...EDITORS,
  {
    id: 'worktree-edit-metadata',
    title: 'Edit the note, description, tags, icon or colour',
    scope: 'worktrees',
    keys: [],
    whyDisabled: needsWorktree,
    run: editLabels,
  },
  { id: 'worktree-browse-tags', title: 'Browse by tag', scope: 'worktrees', keys: [], run: browseTags },
  {
    id: 'settings-taskboard',
    title: "Task board: the notes' checkboxes",
    scope: 'global',
    keys: ['T'],
    run: taskBoard,
  },
];

export async function editLabels(context: ActionContext): Promise<unknown> {
  const items = EDITORS.map((value) => ({
    label: value.title,
    key: value.id.replace('worktree-', '')[0],
    value,
  }));
  return (await chooseFromMenu({ title: chosenWorktree(context.state).label, items }))?.run(context);
}

async function browseTags({ state }: ActionContext): Promise<void> {
  const used = allWorktreeRows(state).flatMap(({ metadata }) => metadata?.tags ?? []);
  const items = [...new Set(used)].sort().map((tag) => ({
    label: tag,
    detail: count(used.filter((each) => each === tag).length, 'worktree'),
    value: tag,
  }));
  if (items.length === 0) return say('info', `No tags yet. Set some with ${keyOf('worktree-tags')}.`);
  const tag = await pick({ title: 'Tags', items });
  if (tag) updateList('worktrees', { filter: tagWord(tag) });
}

function annotation(
  id: string,
  title: string,
  keys: string[],
  choose: (current: Metadata) => Promise<Metadata | undefined>,
): Action {
  const run = async ({ state }: ActionContext): Promise<void> => {
    const worktree = chosenWorktree(state);
    const change = await choose(state.metadata[worktree.id] ?? {});
    if (!change) return;
    await annotate(currentWorkspace(), worktree, change);
    noteIrreversible(`Labelling ${worktree.label}`);
    reloadMetadata();
  };
  return { id, title, scope: 'worktrees', keys, whyDisabled: needsWorktree, run };
}

async function editNote({ state }: ActionContext): Promise<void> {
  const worktree = chosenWorktree(state);
  const original = state.metadata[worktree.id]?.note ?? '';
  const { text, isConfirmed } = await compose(
    { title: `Note for ${worktree.label} (Markdown)`, hasSubject: false },
    original,
  );
  if (text === original || !(isConfirmed || (await confirm('Save the note?', [], 'Save')))) return;
  const { hadConflict } = await saveNote(currentWorkspace(), worktree, text, original);
  noteIrreversible(`Editing the note of ${worktree.label}`);
  reloadMetadata();
  if (hadConflict) say('warning', 'The note was also changed elsewhere, so it now holds both versions.');
}
