import { LwtError } from '../../base/errors.ts';
import { entryAge, trashItemJson } from '../../format/outcomes.ts';
import { count } from '../../format/words.ts';
import { expiredIds } from '../../operations/journal/housekeeping.ts';
import { entriesWithFiles, listTrash, purge, restoreFromTrash } from '../../operations/trash.ts';
import type { CommandSpec } from '../command.ts';
import { confirm, YES_OPTION } from '../confirm.ts';
import { commandLineFront } from '../front.ts';
import { openWorkspace } from '../open.ts';
import { printablePath } from '../output.ts';
import { plainTable } from '../styled-text.ts';

export const command: CommandSpec = {
  name: 'trash',
  summary: 'List, restore or empty removed worktrees',
  examples: ['lwt trash list', 'lwt trash restore login'],
  subcommands: [
    {
      name: 'list',
      summary: 'List the worktrees in the trash, newest first',
      examples: ['lwt trash list'],
      async run(invocation) {
        const items = listTrash(await openWorkspace(invocation));
        const rows = items.map(({ id, entry, step }) => [
          id,
          entryAge(entry),
          step.name,
          step.branch ?? 'detached',
          step.path,
        ]);
        return {
          json: items.map(trashItemJson),
          text: plainTable(['Id', 'Age', 'Name', 'Branch', 'Path'], rows) || 'The trash is empty.',
        };
      },
    },
    {
      name: 'restore',
      summary: 'Bring a worktree back as it was, and print its path',
      arguments: [
        { syntax: '[name]', description: 'Its id, name, branch or path; the newest when left out' },
      ],
      examples: ['lwt trash restore login'],
      async run(invocation) {
        const { name, path, branch } = await restoreFromTrash(
          await openWorkspace(invocation),
          invocation.args[0],
        );
        return { json: { name, path, branch }, text: printablePath(path) };
      },
    },
    {
      name: 'empty',
      summary: 'Delete what the trash holds for good',
      options: [
        { flags: '--older-than <days>', description: 'Only what is older, which also leaves the journal' },
        YES_OPTION,
      ],
      examples: ['lwt trash empty --yes'],
      async run(invocation) {
        const days = invocation.value('older-than');
        if (days !== undefined && !/^\d+$/.test(days))
          throw new LwtError('usage', `--older-than needs a number of days, not "${days}"`);
        const workspace = await openWorkspace(invocation, { expires: false });
        const ids = days === undefined ? entriesWithFiles(workspace) : expiredIds(workspace, Number(days));
        const names = listTrash(workspace).flatMap(({ entry, step }) =>
          ids.includes(entry.id) ? step.name : [],
        );
        if (ids.length > 0)
          await confirm(
            invocation,
            commandLineFront(),
            `Delete what ${count(ids.length, 'operation')} left in the trash for good?`,
            names,
          );
        await purge(workspace, ids, days !== undefined);
        return { json: { deleted: names }, text: `Deleted ${count(names.length, 'worktree')} for good.` };
      },
    },
  ],
};
