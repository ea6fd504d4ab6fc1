import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { findJumpTarget, recordJump } from '../../operations/jump.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printablePath, printMessage } from '../output.ts';
import { hasShellIntegration, integrationHint, sendShellTo } from '../shell/handoff.ts';

export const command: CommandSpec = {
  name: 'switch',
  aliases: ['go'],
  summary: 'Go to a worktree, and print its path',
  arguments: [
    {
      syntax: '[name]',
      description: 'A name, branch, path or unique prefix; - is the previous worktree and ^ the main one',
      complete: 'switch-target',
    },
  ],
  examples: ['lwt switch login', 'lwt switch -', "lwt switch '^'"],
  async run(invocation) {
    const opened = await openWorkspace(invocation);
    const target = await findJumpTarget(opened, invocation.args[0]);
    await recordJump(opened, target);
    sendShellTo(target);
    if (process.stdout.isTTY && !hasShellIntegration && !invocation.has('json'))
      printMessage(integrationHint());
    return { json: worktreeIdentityJson(target), text: printablePath(target.path) };
  },
};
