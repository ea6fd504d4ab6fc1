import { pushedJson, pushSummary } from '../../format/outcomes.ts';
import { pushEach } from '../../operations/remote/remote.ts';
import { stackMembers } from '../../operations/stack/members.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';

export const command: CommandSpec = {
  name: 'push',
  summary: 'Push a branch; after a sync or an amend, with a lease',
  arguments: [WORKTREE_ARGUMENT],
  options: [{ flags: '--stack', description: 'Every branch of its stack, parents first' }],
  examples: ['lwt push', 'lwt push --stack'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const worktrees = invocation.has('stack') ? await stackMembers(workspace, worktree) : [worktree];
    const pushed = await pushEach(workspace, worktrees, commandLineUi());
    return {
      json: pushed.map(pushedJson),
      text: pushed.map((each) => sanitize(pushSummary(each))).join('\n'),
    };
  },
};
