import { entryAge, entryJson, entryState } from '../../format/outcomes.ts';
import { plainTable } from '../../format/table.ts';
import { listOperations } from '../../operations/undo/undo.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'log',
  summary: 'Show the journal of operations, newest first',
  examples: ['lwt log'],
  async run(invocation) {
    const entries = listOperations(await openWorkspace(invocation));
    const rows = entries.map((entry) => [entry.id, entryAge(entry), entryState(entry), entry.title]);
    return {
      json: entries.map(entryJson),
      text: plainTable(['Id', 'Age', 'State', 'Operation'], rows) || 'Nothing has been done yet.',
    };
  },
};
