import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { lockWorktree } from '../../operations/worktrees/lock.ts';
import { type CommandResult, type CommandSpec, type Invocation, WORKTREE_ARGUMENT } from '../command.ts';
import { openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'lock',
  summary: 'Protect a worktree from being removed, moved or pruned',
  arguments: [WORKTREE_ARGUMENT],
  options: [{ flags: '--reason <text>', description: 'Shown to whoever runs into the lock' }],
  examples: ['lwt lock login --reason "on the USB disk"'],
  run: (invocation) => changeLock(invocation, invocation.value('reason') ?? ''),
};

export async function changeLock(invocation: Invocation, reason: string | null): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation, 'change');
  await lockWorktree(workspace, worktree, reason);
  printMessage(`${worktree.label} is ${reason === null ? 'unlocked' : 'locked'}.`);
  return { json: { ...worktreeIdentityJson(worktree), locked: reason !== null } };
}
