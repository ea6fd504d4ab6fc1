import { findWorktree } from '../../operations/find-worktree.ts';
import { syncFiles } from '../../operations/sync-files.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { commandLineFront } from '../front.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'sync-files',
  summary: 'Bring the files named by copy, symlink and .worktreeinclude from one worktree to another',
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
    const files = await syncFiles(
      workspace,
      findWorktree(workspace.worktrees, from),
      findWorktree(workspace.worktrees, to),
      commandLineFront(),
    );
    return {
      json: { files },
      text:
        files.map(sanitize).join('\n') ||
        'Nothing differs among the files that copy, symlink and .worktreeinclude name.',
    };
  },
};
