import { exitCodes, explainError } from '../../base/errors.ts';
import type { PullRequest } from '../../forge/forge.ts';
import { mergeSummary, pullJson } from '../../format/pulls.ts';
import { plainTable } from '../../format/table.ts';
import { branchOf } from '../../git/worktrees.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import type { MergedPull, MergePullOptions } from '../../operations/pull-requests/merge-pull.ts';
import { mergePull } from '../../operations/pull-requests/merge-pull.ts';
import { mergeStack } from '../../operations/pull-requests/merge-stack.ts';
import { fetchPulls, forgeOf, pageOf } from '../../operations/pull-requests/pull-requests.ts';
import type { MergeMethod } from '../../operations/remove/absorb-one.ts';
import { findWorktree } from '../../operations/worktrees/find-worktree.ts';
import { readPullCache } from '../../storage/pull-cache.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import {
  type CommandResult,
  type CommandSpec,
  HOOK_OPTIONS,
  hookOptions,
  type Invocation,
  refuseTogether,
  WORKTREE_ARGUMENT,
} from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { mayEndRunning, STOP_OPTION } from '../confirm.ts';
import { openWorkspace, openWorktree } from '../open.ts';
import { printFailure, printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'pr',
  summary: 'See, open or merge pull requests',
  examples: ['lwt pr status', 'lwt pr merge'],
  subcommands: [
    {
      name: 'status',
      summary: "List the worktrees' pull requests",
      arguments: [{ syntax: '[name]', description: 'Only this worktree', complete: 'worktree' }],
      examples: ['lwt pr status'],
      run: status,
    },
    {
      name: 'open',
      summary: 'Open the pull request, or else the branch or repository, in the browser',
      arguments: [WORKTREE_ARGUMENT],
      examples: ['lwt pr open login'],
      async run(invocation) {
        const { workspace, worktree } = await openWorktree(invocation);
        const url = await pageOf(workspace, worktree);
        await openInBrowser(url);
        return { json: { url }, text: sanitize(url) };
      },
    },
    {
      name: 'merge',
      summary: "Wait for the checks, merge the worktree's commit, and remove the worktree",
      arguments: [WORKTREE_ARGUMENT],
      options: [
        {
          flags: '--method <method>',
          description: 'Instead of merge_method',
          complete: ['rebase', 'merge', 'squash'],
        },
        { flags: '--keep', description: 'Keep the worktree' },
        { flags: '--stack', description: 'Every pull request of its stack, parents first' },
        {
          flags: '--no-wait',
          description: 'Have the forge merge it when it may: auto-merge, or the merge queue',
        },
        {
          flags: '--base <branch>',
          description: "Merge into this base, although it is not the branch's parent",
          complete: 'branch',
        },
        { flags: '--delete-remote-branch', description: 'Afterwards, delete the branch on the remote' },
        STOP_OPTION,
        ...HOOK_OPTIONS,
      ],
      examples: ['lwt pr merge login --method squash', 'lwt pr merge --stack', 'lwt pr merge --no-wait'],
      run: merge,
    },
  ],
};

/** When the forge cannot be asked, the last known answer is shown as old, and the exit code says why. */
async function status(invocation: Invocation): Promise<CommandResult> {
  const workspace = await openWorkspace(invocation);
  const worktrees =
    invocation.args[0] === undefined
      ? workspace.worktrees
      : [findWorktree(workspace.worktrees, invocation.args[0])];
  const failure = await forgeOf(workspace, commandLineUi().signal)
    .then((forge) => fetchPulls(workspace, forge))
    .then(() => undefined, explainError);
  const { pulls, sigil } = readPullCache<PullRequest>(workspace.repository.commonDir);
  const found = worktrees.flatMap((worktree) => {
    const pull = pulls[branchOf(worktree) ?? ''];
    return pull ? { worktree, pull: { ...pull, isOld: failure !== undefined } } : [];
  });
  if (failure && found.length === 0) throw failure;
  if (failure) printFailure(failure, false);
  const rows = found.map(({ worktree, pull }) => [
    worktree.label,
    `${sigil}${pull.number}`,
    `${pull.state}${pull.isOld ? ' (old)' : ''}`,
    pull.review ?? '',
    pull.ci ?? '',
    pull.title,
  ]);
  return {
    json: found.map(({ worktree, pull }) => ({
      name: worktree.name,
      branch: worktree.branch,
      ...pullJson(pull),
    })),
    text: plainTable(['Name', 'PR', 'State', 'Review', 'Checks', 'Title'], rows) || 'No pull requests.',
    exitCode: failure && exitCodes[failure.code],
  };
}

async function merge(invocation: Invocation): Promise<CommandResult> {
  const { has, value } = invocation;
  refuseTogether(invocation, 'stack', 'no-wait');
  const { workspace, worktree } = await openWorktree(invocation, 'change');
  const ui = commandLineUi();
  const options: MergePullOptions = {
    ...hookOptions(invocation),
    mayEnd: (running) => mayEndRunning(invocation, ui, running),
    keepsWorktree: has('keep'),
    isDeferred: has('no-wait'),
    deletesRemoteBranch: has('delete-remote-branch') || undefined,
    base: value('base'),
    method: value('method') as MergeMethod | undefined,
  };
  const forge = await forgeOf(workspace, ui.signal);
  const report = (merged: MergedPull): void =>
    printMessage(`${mergeSummary(merged)}${merged.isRemoved ? '; lwt undo brings the worktree back' : ''}.`);
  const json = (merged: MergedPull): object => ({
    name: merged.worktree.name,
    removed: merged.isRemoved,
    ...pullJson(merged.pull),
  });
  if (has('stack'))
    return { json: (await mergeStack(workspace, forge, worktree, options, ui, report)).map(json) };
  const merged = await mergePull(workspace, forge, worktree, options, ui);
  report(merged);
  return { json: json(merged) };
}
