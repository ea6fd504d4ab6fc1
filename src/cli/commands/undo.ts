import { entryJson } from '../../format/outcomes.ts';
import { notReversibleNote, type UndoOptions, undo, undoneNote } from '../../operations/undo/undo.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec, Invocation, OptionSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

export const FORCE_OPTION: OptionSpec = {
  flags: '-f, --force',
  description: 'Also take a worktree from the processes that are using it',
};

export const command: CommandSpec = {
  name: 'undo',
  summary: 'Reverse the last operation; repeat it to go further back',
  arguments: [{ syntax: '[id]', description: 'An earlier operation, from lwt log' }],
  options: [{ flags: '-n, --dry-run', description: 'Only say what would be reversed' }, FORCE_OPTION],
  examples: ['lwt undo', 'lwt undo --dry-run'],
  async run(invocation) {
    const options = undoOptions(invocation);
    const workspace = await openWorkspace(invocation, 'undo');
    const entry = await undo(workspace, options);
    const text = sanitize(
      options.isDryRun
        ? `Would undo "${entry.title}".${notReversibleNote(entry)}`
        : undoneNote(workspace, entry),
    );
    // It may say where files have gone, which the JSON does not.
    if (invocation.has('json') && entry.leftovers.length > 0) printMessage(text);
    return { json: entryJson(entry), text };
  },
};

export function undoOptions({ args, has }: Invocation): UndoOptions {
  return { id: args[0], isDryRun: has('dry-run'), isForced: has('force') };
}
