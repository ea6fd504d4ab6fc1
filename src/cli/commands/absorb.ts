import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { absorb, type MergeMethod } from '../../operations/remove/absorb.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { mayEndRunning, STOP_OPTION } from '../confirm.ts';
import { openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'absorb',
  summary: "Bring a worktree's commits into the default branch or its stack parent, then remove it",
  arguments: [WORKTREE_ARGUMENT],
  options: [
    {
      flags: '--method <method>',
      description: 'Instead of merge_method',
      complete: ['rebase', 'merge', 'squash'],
    },
    { flags: '--keep', description: 'Keep the worktree and its branch' },
    { flags: '-f, --force', description: 'Despite a failed terminate command' },
    STOP_OPTION,
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt absorb login', 'lwt absorb --method squash --keep'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const ui = commandLineUi();
    const keepsWorktree = invocation.has('keep');
    const options = {
      ...hookOptions(invocation),
      method: invocation.value('method') as MergeMethod | undefined,
      keepsWorktree,
      mayEnd: (running: string[]) => mayEndRunning(invocation, ui, running),
      mayIgnoreFailure: async () => invocation.has('force'),
    };
    const result = await absorb(workspace, worktree, options, ui);
    printMessage(
      `Absorbed ${worktree.label} into ${result.into} (${result.method})${keepsWorktree ? '' : ' and removed it'}. lwt undo reverses this.`,
    );
    return { json: { ...worktreeIdentityJson(worktree), ...result, removed: !keepsWorktree } };
  },
};
