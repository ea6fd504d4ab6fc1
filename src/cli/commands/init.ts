import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { requireFolder } from '../../operations/find-worktree.ts';
import { approveSetUp, setUpWorktree } from '../../operations/set-up.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineFront } from '../front.ts';
import { openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'init',
  summary: 'Set a worktree up again: shared files, submodules and init commands',
  arguments: [WORKTREE_ARGUMENT],
  options: HOOK_OPTIONS,
  examples: ['lwt init login'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation);
    const front = commandLineFront();
    await setUpWorktree(
      workspace,
      requireFolder(worktree),
      await approveSetUp(workspace, hookOptions(invocation), front),
      front,
    );
    printMessage(`${worktree.label} is set up.`);
    return { json: worktreeIdentityJson(worktree) };
  },
};
