import { exitCodes, LwtError } from '../../base/errors.ts';
import { trashAge, trashItemJson } from '../../format/outcomes.ts';
import { plainTable } from '../../format/table.ts';
import { count } from '../../format/words.ts';
import { expiredCheckpoints, expiredEntries } from '../../operations/journal/housekeeping.ts';
import { entriesWithFiles, purge } from '../../operations/undo/purge.ts';
import { listTrash, looseTrash, restoreFromTrash } from '../../operations/undo/trash.ts';
import { destroyTree } from '../../system/files.ts';
import type { CommandSpec } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { confirm, YES_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';
import { printablePath, printMessage } from '../output.ts';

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
        const workspace = await openWorkspace(invocation);
        const items = listTrash(workspace);
        const loose = looseTrash(workspace);
        for (const path of loose) printMessage(`The trash also keeps ${path}`);
        const rows = items.map(({ id, entry, step }) => [
          id,
          trashAge(entry),
          step.name,
          step.branch ?? 'detached',
          step.path,
        ]);
        return {
          json: items.map(trashItemJson),
          text:
            plainTable(['Id', 'Age', 'Name', 'Branch', 'Path'], rows) ||
            (loose.length > 0 ? '' : 'The trash is empty.'),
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
          await openWorkspace(invocation, 'change'),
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
        const workspace = await openWorkspace(invocation, 'expire');
        const ids =
          days === undefined
            ? entriesWithFiles(workspace)
            : expiredEntries(workspace, Number(days)).map(({ id }) => id);
        const items = listTrash(workspace).filter(({ entry }) => ids.includes(entry.id));
        const checkpoints = expiredCheckpoints(workspace, Number(days ?? 0));
        const shown = [
          ...items.map(({ step }) => step.name),
          ...looseTrash(workspace, ids),
          ...(checkpoints.length > 0 ? [count(checkpoints.length, 'checkpoint')] : []),
        ];
        if (ids.length + checkpoints.length > 0)
          await confirm(
            invocation,
            commandLineUi(),
            ids.length > 0
              ? `Delete what ${count(ids.length, 'operation')} left in the trash for good?`
              : 'Delete the checkpoints for good?',
            shown,
          );
        for (const { folder } of checkpoints) destroyTree(folder);
        const spared = await purge(workspace, ids, days !== undefined);
        for (const reason of spared.values())
          printMessage(`lwt: Kept, because ${reason}. Run this again to delete it too.`);
        const deleted = items.filter(({ entry }) => !spared.has(entry.id)).map(({ step }) => step.name);
        const text = `Deleted ${count(deleted.length, 'worktree')} for good.`;
        return { json: { deleted }, text, exitCode: spared.size > 0 ? exitCodes.refused : 0 };
      },
    },
  ],
};
