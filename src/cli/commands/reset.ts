import { count } from '../../format/words.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { resetWorktree } from '../../operations/history/reset.ts';
import type { CommandSpec } from '../command.ts';
import { WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'reset',
  summary: "Put a worktree's branch back on its base; undo brings its commits back",
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--to <ref>', description: 'Onto this branch, tag or commit instead', complete: 'branch' },
    { flags: '-f, --force', description: 'Move uncommitted changes of tracked files to the trash' },
  ],
  examples: ['lwt reset spike', 'lwt reset --to origin/main --force'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation, 'change');
    const options = {
      to: invocation.value('to'),
      discards: invocation.has('force') ? ('all' as const) : undefined,
    };
    const { name, commit, dropped, changes } = await resetWorktree(
      workspace,
      worktree,
      options,
      commandLineUi(),
    );
    const hasEffect = commit !== worktree.head || changes.size > 0;
    printMessage(
      hasEffect
        ? `${worktree.label} is now at ${name}, without ${count(dropped, 'commit')}. lwt undo reverses this.`
        : `${worktree.label} is at ${name} already.`,
    );
    return {
      json: { ...worktreeIdentityJson(worktree), head: commit, dropped, discarded: [...changes.keys()] },
    };
  },
};
