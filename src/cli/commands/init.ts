import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { approveSetUp, setUpWorktree } from '../../operations/create/set-up.ts';
import { requireFolder } from '../../operations/worktrees/find-worktree.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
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
    const ui = commandLineUi();
    await setUpWorktree(
      workspace,
      requireFolder(worktree),
      await approveSetUp(workspace, hookOptions(invocation), ui),
      ui,
    );
    printMessage(`${worktree.label} is set up.`);
    return { json: worktreeIdentityJson(worktree) };
  },
};
