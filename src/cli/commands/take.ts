import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { takeFiles } from '../../operations/changes/take.ts';
import { findWorktree, placeOf } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'take',
  summary: "Give a worktree another one's version of some files or lines, committed or not",
  arguments: [
    { syntax: '<source>', description: 'The worktree to take from', complete: 'worktree' },
    { syntax: '<paths...>', description: 'Files or folders', complete: 'file' },
  ],
  options: [
    { flags: '--into <name>', description: 'Instead of the current worktree', complete: 'worktree' },
    {
      flags: '--lines <ranges>',
      description: "Only the hunks at these lines of the source's file, as in 10-20,35",
    },
    {
      flags: '-f, --force',
      description: 'Also replace files that have uncommitted changes; they go to the trash',
    },
  ],
  examples: [
    'lwt take login-codex src/session.js',
    'lwt take login-codex src/form.js --lines 10-20 --into login-claude',
  ],
  async run(invocation) {
    const [name, ...typed] = invocation.args;
    const lines = invocation.has('lines')
      ? invocation
          .values('lines')
          .flatMap((each) => each.split(','))
          .map(parseRange)
      : undefined;
    const workspace = await openWorkspace(invocation, 'change');
    const [source, target] = [
      findWorktree(workspace.worktrees, name),
      findWorktree(workspace.worktrees, invocation.value('into')),
    ];
    const paths = typed.map((each) => placeOf(workspace.worktrees, each).file);
    const files = await takeFiles(workspace, source, target, {
      paths,
      lines,
      isForced: invocation.has('force'),
    });
    return {
      json: { ...worktreeIdentityJson(target), from: source.name, files },
      text: sanitize(
        `Took ${lines ? 'lines of ' : ''}${firstFew(files)} from ${source.label} into ${target.label}. lwt undo reverses this.`,
      ),
    };
  },
};

function parseRange(typed: string): [number, number] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(typed.trim()) ?? [];
  if (Number(first) <= Number(last)) return [Number(first), Number(last)];
  throw new LwtError('usage', `"${typed}" is no range of lines`, { hint: 'Write it as in 10-20.' });
}
