import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { isBranchName, readBranches } from '../../git/branches.ts';
import { currentWorktree, type Worktree } from '../../git/worktrees.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { failUnknown, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import { findJumpTarget, recordJump } from '../../operations/worktrees/jump.ts';
import {
  type CommandResult,
  type CommandSpec,
  HOOK_OPTIONS,
  hookOptions,
  type Invocation,
} from '../command.ts';
import { openWorkspace } from '../open.ts';
import { printablePath, printMessage } from '../output.ts';
import { hasShellIntegration, integrationHint, sendShellTo } from '../shell/handoff.ts';

export const command: CommandSpec = {
  name: 'switch',
  aliases: ['go'],
  summary: 'Go to a worktree, making one for an existing branch if need be, and print its path',
  arguments: [
    {
      syntax: '[name]',
      description: 'A name, branch, path or unique prefix; - is the previous worktree and ^ the main one',
      complete: 'switch-target',
    },
  ],
  options: [
    { flags: '-c, --create', description: 'Make a new branch if there is none of that name' },
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt switch login', 'lwt switch -', "lwt switch '^'", 'lwt switch --create feature/search'],
  async run(invocation) {
    const workspace = await openWorkspace(invocation);
    const [name] = invocation.args;
    if (name !== undefined && (await needsCreating(workspace, name, invocation.has('create'))))
      return createAndGo(invocation, workspace, name);
    const target =
      (await findJumpTarget(workspace, name)) ??
      failUnknown(workspace.worktrees, name ?? '', ' Pass --create for a new branch.');
    return goTo(invocation, workspace, target);
  },
};

/** A branch's exact name means that branch, though it may also be the start of some worktree's name. */
async function needsCreating(workspace: Workspace, name: string, mayMakeBranch: boolean): Promise<boolean> {
  if (name === '-' || name === '^' || matchExactly(workspace.worktrees, name)) return false;
  return mayMakeBranch || isBranchName(await readBranches(workspace.repository), name);
}

async function createAndGo(
  invocation: Invocation,
  workspace: Workspace,
  name: string,
): Promise<CommandResult> {
  const [{ createWorktree }, { AlreadyCheckedOut }, { commandLineUi }, { creationResult }] =
    await Promise.all([
      import('../../operations/create/create.ts'),
      import('../../operations/create/plan-creation.ts'),
      import('../command-line-ui.ts'),
      import('../creation.ts'),
    ]);
  const origin = currentWorktree(workspace.worktrees);
  try {
    const created = await createWorktree(
      workspace,
      { name, origin, ...hookOptions(invocation) },
      commandLineUi(),
    );
    await goTo(invocation, workspace, created.worktree);
    return creationResult(workspace, created);
  } catch (error) {
    if (error instanceof AlreadyCheckedOut) return goTo(invocation, workspace, error.worktree);
    throw error;
  }
}

export async function goTo(
  invocation: Invocation,
  workspace: Workspace,
  target: Worktree,
): Promise<CommandResult> {
  await recordJump(workspace, target);
  sendShellTo(target);
  if (process.stdout.isTTY && !hasShellIntegration && !invocation.has('json'))
    printMessage(integrationHint());
  return { json: worktreeIdentityJson(target), text: printablePath(target.path) };
}
