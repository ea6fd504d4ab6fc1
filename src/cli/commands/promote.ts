import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { findWorktree, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { promote } from '../../operations/worktrees/promote.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'promote',
  summary: "Swap a worktree's branch with the main checkout's; run it again to swap back",
  arguments: [WORKTREE_ARGUMENT],
  examples: ['lwt promote login'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, 'change');
    const [name] = invocation.args;
    // After a promotion one name is both a linked worktree's folder and the main checkout's branch.
    const linked =
      name === undefined
        ? undefined
        : matchExactly(
            workspace.worktrees.filter(({ isMain }) => !isMain),
            name,
          );
    const { main, other } = await promote(
      workspace,
      linked ?? findWorktree(workspace.worktrees, name),
      commandLineUi(),
    );
    printMessage(
      `${main.label} now has ${main.branch ?? 'a detached commit'}, and ${other.label} has ${other.branch ?? 'a detached commit'}.`,
    );
    return { json: { main: worktreeIdentityJson(main), other: worktreeIdentityJson(other) } };
  },
};
