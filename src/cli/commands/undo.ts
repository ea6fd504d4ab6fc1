import { entryJson } from '../../format/outcomes.ts';
import { lastingNote, undo } from '../../operations/undo.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'undo',
  summary: 'Reverse the last operation; repeat it to go further back',
  arguments: [{ syntax: '[id]', description: 'An earlier operation, from lwt log' }],
  options: [{ flags: '-n, --dry-run', description: 'Only say what would be reversed' }],
  examples: ['lwt undo', 'lwt undo --dry-run'],
  async run(invocation) {
    const isDryRun = invocation.has('dry-run');
    const entry = await undo(await openWorkspace(invocation), { id: invocation.args[0], isDryRun });
    return {
      json: entryJson(entry),
      text: sanitize(`${isDryRun ? 'Would undo' : 'Undid'} "${entry.title}".${lastingNote(entry)}`),
    };
  },
};
