import { entryJson } from '../../format/outcomes.ts';
import { redo } from '../../operations/undo/undo.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { FORCE_OPTION, undoOptions } from './undo.ts';

export const command: CommandSpec = {
  name: 'redo',
  summary: 'Make the changes of the operation that was undone last again',
  arguments: [{ syntax: '[id]', description: 'Another operation that was undone, from lwt log' }],
  options: [{ flags: '-n, --dry-run', description: 'Only say what would be redone' }, FORCE_OPTION],
  examples: ['lwt redo', 'lwt redo --dry-run'],
  async run(invocation) {
    const options = undoOptions(invocation);
    const entry = await redo(await openWorkspace(invocation, 'undo'), options);
    return {
      json: entryJson(entry),
      text: sanitize(`${options.isDryRun ? 'Would redo' : 'Redid'} "${entry.title}".`),
    };
  },
};
