import { pullJson } from '../../format/pulls.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import { type Shipped, ship } from '../../operations/pull-requests/ship.ts';
import { shipStack } from '../../operations/pull-requests/ship-stack.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';

export const command: CommandSpec = {
  name: 'ship',
  summary: 'Run pre_ship_commands, push, and open or update the pull request; print its address',
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--draft', description: 'As a draft' },
    { flags: '--stack', description: 'Every branch of its stack, each against its parent' },
    { flags: '--reviewer <name>', description: 'Ask for a review; may be repeated' },
    { flags: '--label <name>', description: 'Add a label; may be repeated' },
  ],
  examples: ['lwt ship', 'lwt ship login --draft --label ui'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const ui = commandLineUi();
    const listed = (option: string): string[] =>
      invocation.values(option).flatMap((value) => value.split(','));
    const options = {
      isDraft: invocation.has('draft'),
      reviewers: listed('reviewer'),
      labels: listed('label'),
    };
    const forge = await forgeOf(workspace, ui.signal);
    if (invocation.has('stack')) {
      const all = await shipStack(workspace, forge, worktree, options, ui);
      return { json: all.map(shippedJson), text: all.map(({ pull }) => sanitize(pull.url)).join('\n') };
    }
    const shipped = await ship(workspace, forge, worktree, options, ui);
    return { json: shippedJson(shipped), text: sanitize(shipped.pull.url) };
  },
};

function shippedJson({ worktree, pull, isNew }: Shipped): Record<string, unknown> {
  return { name: worktree.name, branch: worktree.branch, created: isNew, ...pullJson(pull) };
}
