import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { renameWorktree } from '../../operations/worktrees/relocate.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printablePath } from '../output.ts';

export const command: CommandSpec = {
  name: 'rename',
  summary: "Rename a worktree's folder and branch together, and print its new path",
  arguments: [
    {
      syntax: '<name>',
      description: 'The worktree; given alone, the new name for the current one',
      complete: 'worktree',
    },
    { syntax: '[new]', description: 'The new name' },
  ],
  options: [{ flags: '--keep-branch', description: 'Rename only the folder' }],
  examples: ['lwt rename login feature/sign-in', 'lwt rename better-name'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, 'change');
    const [newName = '', name] = invocation.args.toReversed();
    const worktree = findWorktree(workspace.worktrees, name);
    const renamed = await renameWorktree(workspace, worktree, newName, invocation.has('keep-branch'));
    return {
      json: { ...worktreeIdentityJson(renamed), old_name: worktree.name, old_path: worktree.path },
      text: printablePath(renamed.path),
    };
  },
};
