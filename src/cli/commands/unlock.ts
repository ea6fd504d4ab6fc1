import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { changeLock } from './lock.ts';

export const command: CommandSpec = {
  name: 'unlock',
  summary: "Take a worktree's lock off",
  arguments: [WORKTREE_ARGUMENT],
  examples: ['lwt unlock login'],
  run: (invocation) => changeLock(invocation, null),
};
