import { LwtError } from '../../base/errors.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { branchOf } from '../../git/worktrees.ts';
import { type Relative, stackNeighbours } from '../../operations/stack/neighbours.ts';
import { reparent } from '../../operations/stack/reparent.ts';
import { inTreeOrder, parentOf } from '../../operations/stack/stack.ts';
import { findWorktree, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { openWorkspace, openWorktree } from '../open.ts';
import { goTo } from './switch.ts';

export const command: CommandSpec = {
  name: 'stack',
  summary: 'Show the tree of stacked branches',
  examples: ['lwt stack'],
  async run(invocation) {
    const { repository, worktrees } = await openWorkspace(invocation);
    const rows = inTreeOrder(
      worktrees.map((worktree) => ({ worktree, parent: parentOf(repository.gitConfig, branchOf(worktree)) })),
    );
    return {
      json: rows.map(({ worktree, parent = null }) => ({ ...worktreeIdentityJson(worktree), parent })),
      text: rows
        .map(({ worktree, treePrefix = '' }) =>
          sanitize(`${worktree.isCurrent ? '*' : ' '} ${treePrefix}${branchOf(worktree) ?? worktree.label}`),
        )
        .join('\n'),
    };
  },
  subcommands: [
    {
      name: 'reparent',
      summary: 'Stack a branch on another; the next sync moves its commits there',
      arguments: [
        {
          syntax: '<name>',
          description: 'The worktree; given alone, the new parent of the current one',
          complete: 'worktree',
        },
        { syntax: '[parent]', description: 'A worktree or a local branch', complete: 'branch' },
      ],
      examples: ['lwt stack reparent login main'],
      async run(invocation) {
        const workspace = await openWorkspace(invocation, 'change');
        const [typed = '', name] = invocation.args.toReversed();
        const worktree = findWorktree(workspace.worktrees, name);
        const parent = matchExactly(workspace.worktrees, typed)?.branch ?? typed;
        await reparent(workspace, worktree, parent);
        return {
          json: { ...worktreeIdentityJson(worktree), parent },
          text: sanitize(`${worktree.branch} is now on ${parent}. lwt sync moves its commits.`),
        };
      },
    },
    {
      name: 'up',
      summary: "Go to the current branch's child",
      examples: ['lwt stack up'],
      run: (invocation) => step(invocation, 'child'),
    },
    {
      name: 'down',
      summary: "Go to the current branch's parent",
      examples: ['lwt stack down'],
      run: (invocation) => step(invocation, 'parent'),
    },
  ],
};

async function step(invocation: Invocation, relative: Relative): Promise<CommandResult> {
  const { workspace, worktree } = await openWorktree(invocation);
  const [target, ...more] = await stackNeighbours(workspace, worktree, relative);
  if (more.length > 0)
    throw new LwtError('usage', `${worktree.branch} has several children`, {
      hint: `Switch to one of: ${[target, ...more].map(({ label }) => label).join(', ')}.`,
    });
  return goTo(invocation, workspace, target);
}
