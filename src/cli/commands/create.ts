import { basename } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { absolutePath } from '../../base/paths.ts';
import { readBranches } from '../../git/branches.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { type CreateRequest, createWorktree } from '../../operations/create/create.ts';
import { inventName, suggestNameForChanges } from '../../operations/create/name-suggestions.ts';
import { requestForIssue, requestForPull } from '../../operations/create/start-from-forge.ts';
import { issueId } from '../../operations/issues/issues.ts';
import { forgeOf, ticketNumber } from '../../operations/pull-requests/pull-requests.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import type { Ui } from '../../operations/ui.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions, type Invocation, refuseTogether } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { creationResult } from '../creation.ts';
import { openWorkspace } from '../open.ts';

export const command: CommandSpec = {
  name: 'create',
  aliases: ['new'],
  summary: 'Create a worktree, and print its path',
  arguments: [
    {
      syntax: '[name]',
      description: 'A new branch, or an existing local or remote one; made up when left out',
      complete: 'branch',
    },
  ],
  options: [
    {
      flags: '--from-branch <ref>',
      description: 'Start from this branch, tag or commit',
      complete: 'branch',
    },
    { flags: '--from-pr <number|url>', description: 'Check out this pull request' },
    { flags: '--from-issue <number|key|url>', description: 'Make a branch named after this issue' },
    {
      flags: '--track <remote/branch>',
      description: 'Start from this remote branch and track it, whatever the name',
      complete: 'branch',
    },
    { flags: '--path <dir>', description: 'Put it exactly here', complete: 'folder' },
    { flags: '--no-fetch', description: 'Do not ask the remotes for a branch of that name' },
    { flags: '--detach', description: 'Make no branch' },
    { flags: '--with-change', description: "Move the current worktree's uncommitted changes into it" },
    { flags: '--exec <command>', description: 'Run this in it after the init commands' },
    ...HOOK_OPTIONS,
  ],
  examples: [
    'lwt create feature/login',
    'lwt create hotfix --from-branch origin/main',
    'lwt create experiment --with-change',
    'lwt create review --track origin/pr-154 --path ../review',
  ],
  async run(invocation) {
    const workspace = await openWorkspace(invocation, 'change');
    const ui = commandLineUi();
    const created = await createWorktree(workspace, await createRequest(invocation, workspace, ui), ui);
    return creationResult(invocation, workspace, created, ui);
  },
};

export async function createRequest(
  invocation: Invocation,
  workspace: Workspace,
  ui: Ui,
): Promise<CreateRequest> {
  const { has, value } = invocation;
  for (const other of ['from-branch', 'from-pr', 'detach']) refuseTogether(invocation, 'track', other);
  const origin = currentWorktree(workspace.worktrees);
  const [carriesChanges, from, track, path] = [
    has('with-change'),
    value('from-branch'),
    value('track'),
    value('path'),
  ];
  const fromForge = await forgeRequest(invocation, workspace, ui);
  const name =
    invocation.args[0] ??
    fromForge?.name ??
    (carriesChanges && origin ? await suggestNameForChanges(workspace, origin, ui) : from) ??
    track?.replace(/^[^/]+\//, '') ??
    (path && basename(absolutePath(path))) ??
    inventName(origin?.branch ?? '', await readBranches(workspace.repository));
  return {
    ...hookOptions(invocation),
    extraCommands: invocation.values('exec'),
    origin,
    from,
    track,
    path: path && absolutePath(path),
    skipsFetch: has('no-fetch'),
    ...fromForge,
    name,
    carriesChanges,
    isDetached: has('detach'),
  };
}

async function forgeRequest(
  { value, has }: Invocation,
  workspace: Workspace,
  ui: Ui,
): Promise<CreateRequest | undefined> {
  const [pull, issue] = [value('from-pr'), value('from-issue')];
  if (pull !== undefined && ['from-issue', 'from-branch', 'detach'].some(has)) {
    throw new LwtError('usage', '--from-pr says by itself where to start', {
      hint: 'Leave out --from-issue, --from-branch and --detach.',
    });
  }
  if (issue !== undefined) return requestForIssue(workspace, await issueId(workspace, issue), ui);
  if (pull === undefined) return undefined;
  const forge = await forgeOf(workspace, ui.signal);
  return requestForPull(workspace, forge, await forge.pullRequest(ticketNumber(pull, forge.project)), ui);
}
