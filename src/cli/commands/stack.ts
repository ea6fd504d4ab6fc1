import { LwtError } from '../../base/errors.ts';
import { pullJson, STACK_HEADINGS, stackCells } from '../../format/pulls.ts';
import { plainTable } from '../../format/table.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { branchOf } from '../../git/worktrees.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import { readStackStatus } from '../../operations/pull-requests/stack-status.ts';
import { behindParents, stackMembers } from '../../operations/stack/members.ts';
import { type Relative, stackNeighbours } from '../../operations/stack/neighbours.ts';
import { reparent, unstack } from '../../operations/stack/reparent.ts';
import { inTreeOrder, parentOf } from '../../operations/stack/stack.ts';
import { findWorktree, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace, openWorktree } from '../open.ts';
import { goTo } from './switch.ts';

export const command: CommandSpec = {
  name: 'stack',
  summary: 'Show the tree of stacked branches',
  examples: ['lwt stack'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation);
    const { repository, worktrees } = workspace;
    const behind = await behindParents(workspace);
    const rows = inTreeOrder(
      worktrees.map((worktree) => ({ worktree, parent: parentOf(repository.gitConfig, branchOf(worktree)) })),
    );
    return {
      json: rows.map(({ worktree, parent = null }) => ({
        ...worktreeIdentityJson(worktree),
        parent,
        needs_sync: behind.has(worktree.id),
      })),
      text: rows
        .map(({ worktree, treePrefix = '' }) =>
          sanitize(
            `${worktree.isCurrent ? '*' : ' '} ${treePrefix}${branchOf(worktree) ?? worktree.label}${behind.has(worktree.id) ? '  (needs sync)' : ''}`,
          ),
        )
        .join('\n'),
    };
  },
  subcommands: [
    {
      name: 'status',
      summary: "Show the tree with each pull request's review, checks, mergeability and size",
      arguments: [{ syntax: '[name]', description: "Only this worktree's stack", complete: 'worktree' }],
      examples: ['lwt stack status'],
      run: status,
    },
    {
      name: 'unstack',
      summary: 'Take a branch out of its stack; no commit moves',
      arguments: [WORKTREE_ARGUMENT],
      examples: ['lwt stack unstack login'],
      async run(invocation) {
        const { workspace, worktree } = await openWorktree(invocation, 'change');
        await unstack(workspace, worktree);
        return {
          json: { ...worktreeIdentityJson(worktree), parent: null },
          text: sanitize(`${worktree.branch} is in no stack now.`),
        };
      },
    },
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

async function status(invocation: Invocation): Promise<CommandResult> {
  const workspace = await openWorkspace(invocation);
  const [name] = invocation.args;
  const worktrees =
    name === undefined
      ? workspace.worktrees
      : await stackMembers(workspace, findWorktree(workspace.worktrees, name));
  const forge = await forgeOf(workspace, commandLineUi().signal);
  const rows = await readStackStatus(workspace, forge, worktrees);
  return {
    json: rows.map(({ worktree, parent = null, needsSync, pull, mergeability }) => ({
      ...worktreeIdentityJson(worktree),
      parent,
      needs_sync: needsSync,
      pr: pull
        ? {
            ...pullJson(pull),
            mergeability: mergeability?.state ?? null,
            added: mergeability?.added ?? null,
            deleted: mergeability?.deleted ?? null,
          }
        : null,
    })),
    text: plainTable(
      STACK_HEADINGS,
      rows.map((row) => stackCells(row, forge.sigil)),
    ),
  };
}
