import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { findWorktree, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { moveBranchOut, promotesOutward } from '../../operations/worktrees/move-out.ts';
import { promote } from '../../operations/worktrees/promote.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { creationResult } from '../creation.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';
import { sendShellTo } from '../shell/handoff.ts';

export const command: CommandSpec = {
  name: 'promote',
  summary: "Swap a worktree's branch with the main checkout's, or move the main checkout's out to a worktree",
  arguments: [WORKTREE_ARGUMENT],
  options: HOOK_OPTIONS,
  examples: ['lwt promote login', 'lwt promote'],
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
    const [worktree, ui] = [linked ?? findWorktree(workspace.worktrees, name), commandLineUi()];
    const moved = promotesOutward(workspace, worktree)
      ? await moveBranchOut(workspace, worktree, hookOptions(invocation), ui)
      : undefined;
    const { main, other } = moved
      ? { main: moved.main, other: moved.worktree }
      : await promote(workspace, worktree, ui);
    const creation = moved && (await creationResult(invocation, workspace, moved, ui));
    if (moved && worktree.isCurrent) sendShellTo(other);
    printMessage(
      `${main.label} now has ${main.branch ?? 'a detached commit'}, and ${other.label} has ${other.branch ?? 'a detached commit'}.`,
    );
    return { ...creation, json: { main: worktreeIdentityJson(main), other: worktreeIdentityJson(other) } };
  },
};
