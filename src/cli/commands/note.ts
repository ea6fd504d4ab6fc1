import { createReadStream } from 'node:fs';
import { LwtError } from '../../base/errors.ts';
import { absolutePath } from '../../base/paths.ts';
import { decodeText } from '../../config/text-file.ts';
import { editText } from '../../launchers/editor.ts';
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
      run: show,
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

async function show(invocation: Invocation): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation);
  const {
    note = '',
    description = null,
    tags = [],
  } = readMetadata(workspace.repository.commonDir)[worktree.id] ?? {};
  return {
    json: { name: worktree.name, note, description, tags },
    text: process.stdout.isTTY ? sanitizeBlock(note) : note,
  };
}

async function edit(invocation: Invocation): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation);
  const [input, description, tags] = ['input', 'description', 'tags'].map(invocation.value);
  if (description !== undefined)
    await annotate(workspace, worktree, { description: description || undefined });
  if (tags !== undefined) await annotate(workspace, worktree, { tags: parseTags(tags) });
  if (input !== undefined)
    await saveNote(
      workspace,
      worktree,
      await readNote(input === '-' ? process.stdin : createReadStream(absolutePath(input))),
    );
  else if (description === undefined && tags === undefined) {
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
      piped || (await editText(editor, 'note.md', original)),
      piped ? undefined : original,
    );
    if (hadConflict) printWarning('The note was also changed elsewhere, so it now holds both versions.');
  }
  return { json: (await show(invocation)).json };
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
