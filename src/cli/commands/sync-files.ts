import { updateSharedFiles } from '../../operations/create/update-shared-files.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'sync-files',
  summary: 'Update the shared files (copy, symlink and .worktreeinclude) of one worktree from another',
  arguments: [
    { syntax: '<from>', description: 'The source', complete: 'worktree' },
    {
      syntax: '<to>',
      description: 'The target; files replaced there can be had back with undo',
      complete: 'worktree',
    },
  ],
  examples: ['lwt sync-files main login'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, 'change');
    const [from, to] = invocation.args;
    const files = await updateSharedFiles(
      workspace,
      findWorktree(workspace.worktrees, from),
      findWorktree(workspace.worktrees, to),
      commandLineUi(),
    );
    return {
      json: { files },
      text:
        files.map(sanitize).join('\n') ||
        'Nothing differs among the files that copy, symlink and .worktreeinclude name.',
    };
  },
};
