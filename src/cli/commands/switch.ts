import { colorTabFor } from '../../actions/worktrees/tab-color.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { isBranchName, readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { openRepositoryFromAfar } from '../../operations/repository/open-repository.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { configure } from '../../operations/repository/workspace.ts';
import type { Ui } from '../../operations/ui.ts';
import { failUnknown, matchExactly } from '../../operations/worktrees/find-worktree.ts';
import {
  findJumpTarget,
  hasSwitchHooks,
  jumpDestination,
  recordJump,
  runSwitchHooks,
} from '../../operations/worktrees/jump.ts';
import { repositoryNamed } from '../../storage/known-repositories.ts';
import type { CommandResult, CommandSpec, Invocation } from '../command.ts';
import { HOOK_OPTIONS, hookOptions } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { configRequest, openWorkspace } from '../open.ts';
import { printablePath, printMessage } from '../output.ts';
import { hasShellIntegration, integrationHint, sendShellTo } from '../shell/handoff.ts';

export const command: CommandSpec = {
  name: 'switch',
  aliases: ['go'],
  summary: 'Go to a worktree, making one for an existing branch if need be, and print its path',
  arguments: [
    {
      syntax: '[name]',
      description:
        'A name, branch, path, index or unique part of a name; - is the previous worktree and ^ the main one; REPO or REPO:NAME works from anywhere',
      complete: 'switch-target',
    },
  ],
  options: [
    { flags: '-c, --create', description: 'Make a new branch if there is none of that name' },
    { flags: '--no-fetch', description: 'Do not ask the remotes for a branch of that name' },
    ...HOOK_OPTIONS,
  ],
  examples: [
    'lwt switch login',
    'lwt switch -',
    "lwt switch '^'",
    'lwt switch 3',
    'lwt switch shop:login',
    'lwt switch --create feature/search',
  ],
  async run(invocation) {
    const [name] = invocation.args;
    const here = await openWorkspace(invocation).catch(explainError);
    if (here instanceof LwtError && (here.code !== 'not_a_repository' || invocation.has('repo'))) throw here;
    const result =
      (here instanceof LwtError ? undefined : await switchWithin(invocation, here, name)) ??
      (await switchElsewhere(invocation, name ?? ''));
    if (result) return result;
    if (here instanceof LwtError) throw here;
    if (name && !invocation.has('no-fetch') && (await isOnARemote(here, name)))
      return createAndGo(invocation, here, name, true);
    return failUnknown(here.worktrees, name ?? '', ' Pass --create for a new branch.');
  },
};

async function switchWithin(
  invocation: Invocation,
  workspace: Workspace,
  name: string | undefined,
): Promise<CommandResult | undefined> {
  if (name !== undefined && (await needsCreating(workspace, name, invocation.has('create'))))
    return createAndGo(invocation, workspace, name, invocation.has('no-fetch'));
  const target = await findJumpTarget(workspace, name);
  return target && goTo(invocation, workspace, target);
}

/** No branch can have a colon in its name. */
async function switchElsewhere(invocation: Invocation, typed: string): Promise<CommandResult | undefined> {
  const [repository = '', name = '^'] = typed.split(/:(.+)/s);
  const known = repositoryNamed(repository);
  if (!known) return undefined;
  const workspace = await configure(await openRepositoryFromAfar(known.path), configRequest(invocation));
  return (await switchWithin(invocation, workspace, name)) ?? failUnknown(workspace.worktrees, name);
}

/** A branch's exact name means that branch, though it may also be the start of some worktree's name. */
async function needsCreating(workspace: Workspace, name: string, mayMakeBranch: boolean): Promise<boolean> {
  if (
    name === '-' ||
    name === '^' ||
    (name.includes(':') && repositoryNamed(name.split(':')[0] ?? '')) ||
    matchExactly(workspace.worktrees, name)
  )
    return false;
  return mayMakeBranch || isBranchName(await readBranches(workspace.repository), name);
}

async function isOnARemote(workspace: Workspace, name: string): Promise<boolean> {
  const { fetchBranchesNamed } = await import('../../operations/create/ask-remotes.ts');
  await fetchBranchesNamed(workspace, [name], commandLineUi());
  return isBranchName(await readBranches(workspace.repository), name);
}

async function createAndGo(
  invocation: Invocation,
  workspace: Workspace,
  name: string,
  skipsFetch: boolean,
): Promise<CommandResult> {
  const [{ createWorktree }, { AlreadyCheckedOut }, { creationResult }] = await Promise.all([
    import('../../operations/create/create.ts'),
    import('../../operations/create/plan-creation.ts'),
    import('../creation.ts'),
  ]);
  const [origin, ui] = [currentWorktree(workspace.worktrees), commandLineUi()];
  try {
    const created = await createWorktree(
      workspace,
      { name, origin, skipsFetch, ...hookOptions(invocation) },
      ui,
    );
    await goTo(invocation, workspace, created.worktree, ui);
    return await creationResult(invocation, workspace, created, ui);
  } catch (error) {
    if (error instanceof AlreadyCheckedOut) return goTo(invocation, workspace, error.worktree, ui);
    throw error;
  }
}

export async function goTo(
  invocation: Invocation,
  workspace: Workspace,
  target: Worktree,
  ui?: Ui,
): Promise<CommandResult> {
  await recordJump(workspace, target);
  const path = jumpDestination(workspace, target);
  if (hasSwitchHooks(workspace))
    await runSwitchHooks(workspace, target, hookOptions(invocation), ui ?? commandLineUi());
  if (hasShellIntegration) await colorTabFor(workspace, target);
  sendShellTo({ path, name: target.name });
  if (process.stdout.isTTY && !hasShellIntegration && !invocation.has('json'))
    printMessage(integrationHint());
  return { json: worktreeIdentityJson(target), text: printablePath(path) };
}
