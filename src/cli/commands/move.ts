import { absolutePath } from '../../base/paths.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { moveWorktree } from '../../operations/worktrees/relocate.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printablePath } from '../output.ts';

export const command: CommandSpec = {
  name: 'move',
  summary: "Move a worktree's folder, and print its new path",
  arguments: [
    { syntax: '<name>', description: 'The worktree', complete: 'worktree' },
    {
      syntax: '<path>',
      description: 'Its new path, or an existing folder to put it in, on the same filesystem',
      complete: 'folder',
    },
  ],
  examples: ['lwt move login ~/code/login'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, 'change');
    const [name, path = ''] = invocation.args;
    const moved = await moveWorktree(workspace, findWorktree(workspace.worktrees, name), absolutePath(path));
    return { json: worktreeIdentityJson(moved), text: printablePath(moved.path) };
  },
};
