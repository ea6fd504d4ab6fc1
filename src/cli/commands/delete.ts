import { removalSummary, trashNote } from '../../format/outcomes.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { shellQuote } from '../../launchers/shell.ts';
import { removeWorktrees } from '../../operations/remove/remove.ts';
import { withDescendants } from '../../operations/stack/members.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, refuseTogether } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { mayEndRunning, STOP_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'delete',
  aliases: ['rm'],
  summary: 'Move worktrees to the trash',
  arguments: [
    {
      syntax: '[name...]',
      description: 'Exact names; the current worktree when left out',
      complete: 'worktree',
    },
  ],
  options: [
    {
      flags: '-f, --force',
      description: 'Despite uncommitted changes, detached commits or a failed terminate command',
    },
    { flags: '--no-branch', description: 'Keep the branch, even if it is merged' },
    { flags: '--delete-branch', description: 'Delete the branch, even if it is not merged' },
    { flags: '--descendants', description: 'Also every worktree that is stacked on them' },
    { flags: '--purge', description: 'Delete for good, and free the disk space at once' },
    STOP_OPTION,
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt delete login', 'lwt delete spike --force --delete-branch'],
  async run(invocation) {
    const { args, has } = invocation;
    refuseTogether(invocation, 'no-branch', 'delete-branch');
    const ui = commandLineUi();
    const workspace = await openWorkspace(invocation, 'change');
    const named = [
      ...new Set(
        (args.length > 0 ? args : [undefined]).map((name) => findWorktree(workspace.worktrees, name)),
      ),
    ];
    const targets = has('descendants') ? withDescendants(workspace, named) : named;
    const branch = has('no-branch') ? 'keep' : has('delete-branch') ? 'delete' : undefined;
    const options = {
      ...hookOptions(invocation),
      isForced: has('force'),
      mayIgnoreFailure: async () => has('force'),
      purges: has('purge'),
      mayEnd: (running: string[]) => mayEndRunning(invocation, ui, running),
      branch,
    } as const;
    const removed = await removeWorktrees(workspace, targets, options, ui);
    for (const each of removed) printMessage(removalSummary(each));
    if (!has('purge'))
      printMessage(
        `lwt undo brings it back, and so does lwt trash restore ${shellQuote(named[0]?.name ?? '')} later. ${trashNote(workspace.config.settings.trash_days)} --purge skips the trash.`,
      );
    return {
      json: removed.map(({ worktree, isBranchDeleted }) => ({
        ...worktreeIdentityJson(worktree),
        branch_deleted: isBranchDeleted,
      })),
    };
  },
};
