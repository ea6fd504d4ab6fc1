import { exitCodes } from '../../base/errors.ts';
import { absorbSummary } from '../../format/outcomes.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { absorb } from '../../operations/remove/absorb.ts';
import type { MergeMethod } from '../../operations/remove/absorb-one.ts';
import { FailingSet } from '../../operations/remove/trial.ts';
import { findWorktrees } from '../../operations/worktrees/find-worktree.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import { type CommandSpec, HOOK_OPTIONS, hookOptions } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { mayEndRunning, STOP_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';
import { errorJson, printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'absorb',
  summary:
    "Bring worktrees' commits into the default branch or their stack parent, tested together, then remove them",
  arguments: [
    {
      syntax: '[names...]',
      description: 'The worktrees; the current one when left out',
      complete: 'worktree',
    },
  ],
  options: [
    {
      flags: '--method <method>',
      description: 'Instead of merge_method',
      complete: ['rebase', 'merge', 'squash'],
    },
    { flags: '-n, --dry-run', description: 'Combine and test them, and only report' },
    { flags: '--keep', description: 'Keep the worktree and its branch' },
    { flags: '-f, --force', description: 'Despite a failed terminate command' },
    STOP_OPTION,
    ...HOOK_OPTIONS,
  ],
  examples: ['lwt absorb login', 'lwt absorb login search --dry-run', 'lwt absorb --method squash --keep'],
  async run(invocation) {
    const isDryRun = invocation.has('dry-run');
    const workspace = await openWorkspace(invocation, isDryRun ? 'read' : 'change');
    const chosen = findWorktrees(workspace.worktrees, invocation.args);
    const ui = commandLineUi();
    const keepsWorktree = invocation.has('keep');
    const options = {
      ...hookOptions(invocation),
      method: invocation.value('method') as MergeMethod | undefined,
      keepsWorktree,
      isDryRun,
      mayEnd: (running: string[]) => mayEndRunning(invocation, ui, running),
      mayIgnoreFailure: async () => invocation.has('force'),
    };
    try {
      const absorbed = await absorb(workspace, chosen, options, ui);
      const { worktrees, isTested, ...result } = absorbed;
      const removed = !keepsWorktree && !isDryRun;
      const json = {
        ...(worktrees.length === 1 && worktreeIdentityJson(worktrees[0] as Worktree)),
        ...result,
        removed,
        tested: isTested,
        dry_run: isDryRun,
        worktrees: worktrees.map(worktreeIdentityJson),
      };
      if (isDryRun) return { json, text: sanitize(`${absorbSummary(absorbed, true)}.`) };
      printMessage(
        `${absorbSummary(absorbed)}${removed ? ` and removed ${worktrees.length > 1 ? 'them' : 'it'}` : ''}. lwt undo reverses this.`,
      );
      return { json };
    } catch (error) {
      if (!(error instanceof FailingSet && invocation.has('json'))) throw error;
      return {
        json: { error: errorJson(error), failing: error.worktrees.map(({ name }) => name) },
        exitCode: exitCodes[error.code],
      };
    }
  },
};
