import { overallState } from '../../forge/forge.ts';
import { worstFirst } from '../../format/pulls.ts';
import { waitForChecks } from '../../operations/pull-requests/merge-pull.ts';
import { forgeOf, requirePull } from '../../operations/pull-requests/pull-requests.ts';
import { type CommandSpec, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorktree } from '../open.ts';
import { plainTable } from '../styled-text.ts';

export const command: CommandSpec = {
  name: 'ci',
  summary: "List the checks of a worktree's pull request; exit 1 if one has failed or was cancelled",
  arguments: [WORKTREE_ARGUMENT],
  options: [{ flags: '--watch', description: 'Wait until all have finished, or one has failed' }],
  examples: ['lwt ci', 'lwt ci login --watch'],
  async run(invocation) {
    const { workspace, worktree } = await openWorktree(invocation);
    const ui = commandLineUi();
    const forge = await forgeOf(workspace, ui.signal);
    const pull = await requirePull(workspace, forge, worktree);
    const checks = worstFirst(
      await (invocation.has('watch') ? waitForChecks(forge, pull, ui) : forge.checks(pull)),
    );
    const state = overallState(checks);
    return {
      json: {
        number: pull.number,
        state,
        checks: checks.map(({ name, state, url }) => ({ name, state, url })),
      },
      text:
        plainTable(
          ['State', 'Check', 'Address'],
          checks.map((check) => [check.state, check.name, check.url ?? '']),
        ) || 'It has no checks.',
      exitCode: state === 'failed' || state === 'cancelled' ? 1 : 0,
    };
  },
};
