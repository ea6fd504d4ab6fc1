import { LwtError } from '../../base/errors.ts';
import { type CreateRequest, createWorktree } from '../../operations/create.ts';
import { suggestNameForChanges } from '../../operations/name-suggestions.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions } from '../command.ts';
import { creationResult } from '../creation.ts';
import { commandLineFront } from '../front.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'create',
  aliases: ['new'],
  summary: 'Create a worktree, and print its path',
  arguments: [
    { syntax: '[name]', description: 'A new branch, or an existing local or remote one', complete: 'branch' },
  ],
  options: [
    {
      flags: '--from-branch <ref>',
      description: 'Start from this branch, tag or commit',
      complete: 'branch',
    },
    { flags: '--detach', description: 'Make no branch' },
    { flags: '--with-change', description: "Move the current worktree's uncommitted changes into it" },
    { flags: '--exec <command>', description: 'Run this in it after the init commands' },
    ...HOOK_OPTIONS,
  ],
  examples: [
    'lwt create feature/login',
    'lwt create hotfix --from-branch origin/main',
    'lwt create experiment --with-change',
  ],
  async run(invocation) {
    const workspace = await openWorkspace(invocation);
    const front = commandLineFront();
    const origin = workspace.worktrees.find(({ isCurrent }) => isCurrent);
    const carriesChanges = invocation.has('with-change');
    const from = invocation.value('from-branch');
    const common = { ...hookOptions(invocation), extraCommands: invocation.values('exec'), origin };
    const name =
      invocation.args[0] ??
      (carriesChanges && origin ? await suggestNameForChanges(workspace, origin, front) : from);
    if (name === undefined)
      throw new LwtError('usage', 'create needs a name', { hint: 'See lwt create --help.' });
    const request: CreateRequest = {
      ...common,
      name,
      from,
      carriesChanges,
      isDetached: invocation.has('detach'),
    };
    return creationResult(workspace, await createWorktree(workspace, request, front));
  },
};
