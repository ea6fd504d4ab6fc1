import { createReadStream } from 'node:fs';
import { LwtError } from '../../base/errors.ts';
import { absolutePath } from '../../base/paths.ts';
import { decodeText } from '../../config/text-file.ts';
import { parseColor } from '../../format/colors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { editText } from '../../launchers/editor.ts';
import { parseMarkdownNote } from '../../operations/lazyworktree/note-format.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { annotate, parseTags, requireNoteSize, saveNote } from '../../operations/worktrees/notes.ts';
import { readMetadata } from '../../storage/metadata.ts';
import { sanitizeBlock } from '../../terminal/sanitize.ts';
import { type CommandResult, type CommandSpec, type Invocation, WORKTREE_ARGUMENT } from '../command.ts';
import { openWorktree } from '../open.ts';
import { printWarning } from '../output.ts';

export const command: CommandSpec = {
  name: 'note',
  summary: "Show or edit a worktree's note",
  examples: ['lwt note show login', 'lwt note edit'],
  subcommands: [
    {
      name: 'show',
      summary: 'Print the note',
      arguments: [WORKTREE_ARGUMENT],
      examples: ['lwt note show login'],
      run: showNote,
    },
    {
      name: 'edit',
      summary: 'Edit the note in your editor, or replace it with what is piped in',
      arguments: [WORKTREE_ARGUMENT],
      options: [
        {
          flags: '--input <file>',
          description: 'Take the note from this file; - is stdin',
          complete: 'file',
        },
        { flags: '--description <text>', description: 'Set the one-line description instead' },
        { flags: '--icon <icon>', description: 'Set the icon instead' },
        { flags: '--color <colour>', description: 'Set the colour instead: a name, 0 to 255, or #rrggbb' },
        { flags: '--tags <tags>', description: 'Set the tags instead, separated by commas' },
      ],
      examples: [
        'lwt note edit login',
        'echo "- [ ] write tests" | lwt note edit login',
        'lwt note edit login --tags ui,urgent',
      ],
      run: edit,
    },
  ],
};

export async function showNote(invocation: Invocation): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation);
  const {
    note = '',
    description = null,
    tags = [],
    icon = null,
    color = null,
    updatedAt = null,
  } = readMetadata(workspace.repository.commonDir)[worktree.id] ?? {};
  return {
    json: {
      name: worktree.name,
      path: worktree.path,
      note,
      description,
      tags,
      icon,
      color,
      updated_at: updatedAt,
    },
    text: process.stdout.isTTY ? sanitizeBlock(note) : note,
  };
}

async function edit(invocation: Invocation): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation);
  const [input, description, tags, icon, color] = ['input', 'description', 'tags', 'icon', 'color'].map(
    invocation.value,
  );
  if (color && parseColor(color) === undefined)
    throw new LwtError('usage', `"${color}" is not a colour`, {
      hint: 'Give a name such as teal, a number from 0 to 255, or #rrggbb.',
    });
  const given = Object.entries({ description, icon, color, tags: tags && parseTags(tags) }).filter(
    ([, value]) => value !== undefined,
  );
  if (given.length > 0)
    await annotate(
      workspace,
      worktree,
      Object.fromEntries(given.map(([field, value]) => [field, value || undefined])),
    );
  if (input !== undefined)
    await saveNote(
      workspace,
      worktree,
      await takeFrontMatter(workspace, worktree, await readNoteFile(input)),
    );
  else if (given.length === 0) {
    const original = readMetadata(workspace.repository.commonDir)[worktree.id]?.note ?? '';
    // An empty stdin is not a request to erase the note.
    const piped = process.stdin.isTTY ? '' : await readNote(process.stdin);
    const { editor } = workspace.config.settings;
    if (!piped && !process.stdin.isTTY && !(editor || process.env.EDITOR || process.env.VISUAL)) {
      throw new LwtError('usage', 'There is no terminal for an editor, and nothing was piped in', {
        hint: 'Pass --input FILE.',
      });
    }
    const { hadConflict } = await saveNote(
      workspace,
      worktree,
      await takeFrontMatter(workspace, worktree, piped || (await editText(editor, 'note.md', original))),
      piped ? undefined : original,
    );
    if (hadConflict) printWarning('The note was also changed elsewhere, so it now holds both versions.');
  }
  return { json: (await showNote(invocation)).json };
}

/** Front matter with only a note's own keys sets them. Resolves with the rest of the text. */
async function takeFrontMatter(workspace: Workspace, worktree: Worktree, text: string): Promise<string> {
  const {
    note: { note = '', updatedAt: _ignored, ...labels },
    hasFrontMatter,
    hasOtherKeys,
  } = await parseMarkdownNote(text.replaceAll('\r\n', '\n'));
  if (!hasFrontMatter || hasOtherKeys) return text;
  await annotate(
    workspace,
    worktree,
    Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== undefined)),
  );
  return note;
}

export function readNoteFile(path: string): Promise<string> {
  return readNote(path === '-' ? process.stdin : createReadStream(absolutePath(path)));
}

async function readNote(source: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    requireNoteSize(size);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}
