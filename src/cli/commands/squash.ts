import { LwtError } from '../../base/errors.ts';
import { syncLine } from '../../format/outcomes.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { squashMessage } from '../../git/messages.ts';
import { readRef } from '../../git/refs.ts';
import { squash, squashBase } from '../../operations/changes/commit.ts';
import { letChildrenFollow } from '../../operations/stack/sync.ts';
import type { CommandSpec } from '../command.ts';
import { WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'squash',
  summary: "Make a branch's own commits one, and credit every author",
  arguments: [WORKTREE_ARGUMENT],
  options: [{ flags: '-m, --message <text>', description: "Instead of the commits' messages" }],
  examples: ['lwt squash', 'lwt squash login -m "Add a login page"'],
  async run(invocation) {
    const typed = invocation.value('message');
    if (typed?.trim() === '')
      throw new LwtError('usage', 'The message is empty', { hint: 'Write one, or leave -m out.' });
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const ui = commandLineUi();
    const base = await squashBase(workspace, worktree);
    await squash(workspace, worktree, typed ?? (await squashMessage(worktree, base, 'HEAD')), ui);
    printMessage(`Squashed ${worktree.label}. lwt undo reverses this.`);
    const children = await letChildrenFollow(workspace, worktree, ui);
    for (const result of children) printMessage(syncLine(result));
    return { json: { ...worktreeIdentityJson(worktree), head: await readRef(worktree, 'HEAD'), children } };
  },
};
