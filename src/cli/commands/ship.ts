import { LwtError } from '../../base/errors.ts';
import { pushedJson, pushSummary } from '../../format/outcomes.ts';
import { shippedJson } from '../../format/pulls.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import { ship, shipWithoutPull } from '../../operations/pull-requests/ship.ts';
import { shipStack } from '../../operations/pull-requests/ship-stack.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, refuseTogether, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';

export const command: CommandSpec = {
  name: 'ship',
  summary: 'Run pre_ship_commands, push, and open or update the pull request; print its address',
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--draft', description: 'As a draft' },
    { flags: '--ready', description: 'Ready for review, also if it is a draft now' },
    { flags: '--stack', description: 'Every branch of its stack, each against its parent' },
    { flags: '--base <branch>', description: 'Aim it at this branch, from now on', complete: 'branch' },
    { flags: '--title <text>', description: 'Its title' },
    { flags: '--body <text>', description: 'Its description' },
    { flags: '--reviewer <name>', description: 'Ask for a review; may be repeated' },
    { flags: '--label <name>', description: 'Add a label; may be repeated' },
    { flags: '--no-pr', description: 'Only check and push' },
  ],
  examples: [
    'lwt ship',
    'lwt ship login --draft --label ui',
    'lwt ship --base release/2.1 --title "Fix the login"',
  ],
  async run(invocation) {
    const { has, value } = invocation;
    refuseTogether(invocation, 'draft', 'ready');
    for (const option of ['base', 'title', 'body']) refuseTogether(invocation, 'stack', option);
    for (const option of ['draft', 'ready', 'stack', 'base', 'title', 'body', 'reviewer', 'label'])
      refuseTogether(invocation, 'no-pr', option);
    for (const option of ['base', 'title'].filter((each) => value(each)?.trim() === ''))
      throw new LwtError('usage', `--${option} is empty`, { hint: 'Give a value, or leave it out.' });
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const ui = commandLineUi();
    if (has('no-pr')) {
      const pushed = { worktree, target: await shipWithoutPull(workspace, worktree, ui) };
      return { json: pushedJson(pushed), text: sanitize(pushSummary(pushed)) };
    }
    const listed = (option: string): string[] => invocation.values(option).flatMap((each) => each.split(','));
    const options = {
      isDraft: has('ready') ? false : has('draft') || undefined,
      base: value('base'),
      title: value('title'),
      body: value('body'),
      reviewers: listed('reviewer'),
      labels: listed('label'),
    };
    const forge = await forgeOf(workspace, ui.signal);
    if (has('stack')) {
      const all = await shipStack(workspace, forge, worktree, options, ui);
      return { json: all.map(shippedJson), text: all.map(({ pull }) => sanitize(pull.url)).join('\n') };
    }
    const shipped = await ship(workspace, forge, worktree, options, ui);
    return { json: shippedJson(shipped), text: sanitize(shipped.pull.url) };
  },
};
