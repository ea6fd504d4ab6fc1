import pMap from 'p-map';
import { LwtError } from '../../base/errors.ts';
import type { PullRequest } from '../../forge/forge.ts';
import { isOpen } from '../../forge/forge.ts';
import { worstFirst } from '../../format/pulls.ts';
import { plainTable } from '../../format/table.ts';
import { branchOf } from '../../git/worktrees.ts';
import type { ChecksReport } from '../../operations/pull-requests/checks.ts';
import { readChecks, waitForChecks } from '../../operations/pull-requests/checks.ts';
import { fetchPulls, forgeOf, requirePull } from '../../operations/pull-requests/pull-requests.ts';
import type { CommandResult, Invocation } from '../command.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace, openWorktree } from '../open.ts';

export const command: CommandSpec = {
  name: 'ci',
  summary:
    "List the checks of a worktree's pull request; exit 1 if one has failed, was cancelled or is blocked",
  arguments: [WORKTREE_ARGUMENT],
  options: [
    { flags: '--watch', description: 'Wait until all have finished, or one has failed' },
    { flags: '--all', description: 'Of every worktree that has an open pull request' },
  ],
  examples: ['lwt ci', 'lwt ci login --watch', 'lwt ci --all'],
  async run(invocation) {
    if (invocation.has('all')) return everyWorktree(invocation);
    const { workspace, worktree } = await openWorktree(invocation);
    const ui = commandLineUi();
    const forge = await forgeOf(workspace, ui.signal);
    const pull = await requirePull(workspace, forge, worktree);
    const report = await (invocation.has('watch') ? waitForChecks : readChecks)(workspace, forge, pull, ui);
    return {
      json: reportJson(pull, report),
      text:
        plainTable(['State', 'Check', 'Address'], rowsOf(report)) ||
        (report.state ? 'No check has started yet.' : 'It has no checks.'),
      exitCode: isBad(report) ? 1 : 0,
    };
  },
};

async function everyWorktree(invocation: Invocation): Promise<CommandResult> {
  if (invocation.args.length > 0)
    throw new LwtError('usage', 'A name and --all exclude each other', { hint: 'Give one of them.' });
  const workspace = await openWorkspace(invocation);
  const ui = commandLineUi();
  const forge = await forgeOf(workspace, ui.signal);
  const { pulls } = await fetchPulls(workspace, forge);
  const open = workspace.worktrees.flatMap((worktree) => {
    const pull = pulls[branchOf(worktree) ?? ''];
    return pull && isOpen(pull) ? { worktree, pull } : [];
  });
  const read = invocation.has('watch') ? waitForChecks : readChecks;
  const found = await pMap(
    open,
    async (each) => ({ ...each, report: await read(workspace, forge, each.pull, ui) }),
    { concurrency: 4 },
  );
  const rows = found.flatMap(({ worktree, report }) =>
    (report.checks.length > 0 ? rowsOf(report) : [[report.state ?? 'no checks', '', '']]).map((row) => [
      worktree.label,
      ...row,
    ]),
  );
  return {
    json: found.map(({ worktree, pull, report }) => ({ name: worktree.name, ...reportJson(pull, report) })),
    text: plainTable(['Name', 'State', 'Check', 'Address'], rows) || 'No open pull requests.',
    exitCode: found.some(({ report }) => isBad(report)) ? 1 : 0,
  };
}

function isBad({ state }: ChecksReport): boolean {
  return state === 'failed' || state === 'cancelled' || state === 'blocked';
}

function rowsOf({ checks }: ChecksReport): string[][] {
  return worstFirst(checks).map(({ state, name, url }) => [state, name, url ?? '']);
}

function reportJson(
  { number }: PullRequest,
  { state, checks, unmet }: ChecksReport,
): Record<string, unknown> {
  return {
    number,
    state,
    checks: worstFirst(checks).map(({ name, state, url }) => ({ name, state, url })),
    required_unmet: unmet,
  };
}
