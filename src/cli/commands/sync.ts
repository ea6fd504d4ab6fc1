import { LwtError } from '../../base/errors.ts';
import { syncLine } from '../../format/outcomes.ts';
import { abortSync, continueSync } from '../../operations/stack/paused-sync.ts';
import { sync } from '../../operations/stack/sync.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'sync',
  summary: "Fetch, then rebase each branch of a worktree's stack onto its parent",
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--all', description: 'Every worktree' },
    { flags: '--method <method>', description: 'Instead of merge_method', complete: ['rebase', 'merge'] },
    { flags: '--continue', description: 'Go on after settling a conflict' },
    { flags: '--abort', description: 'Take the whole stopped sync back' },
  ],
  examples: ['lwt sync', 'lwt sync --all', 'lwt sync --continue'],
  async run(invocation) {
    const { has, args } = invocation;
    if (['all', 'continue', 'abort'].filter(has).length + args.length > 1) {
      throw new LwtError('usage', 'A name, --all, --continue and --abort exclude each other', {
        hint: 'Give one of them.',
      });
    }
    const workspace = await openWorkspace(invocation, 'change');
    const ui = commandLineUi();
    if (has('abort'))
      return abortSync(workspace, ui)
        .then(printMessage)
        .then(() => ({ json: [] }));
    const results = await (has('continue')
      ? continueSync(workspace, ui)
      : sync(
          workspace,
          has('all') ? 'all' : findWorktree(workspace.worktrees, args[0]),
          ui,
          invocation.value('method'),
        ));
    return {
      json: results,
      text: results.map((result) => sanitize(syncLine(result))).join('\n') || 'Nothing to sync.',
    };
  },
};
