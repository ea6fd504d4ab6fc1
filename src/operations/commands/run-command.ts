import { PassThrough } from 'node:stream';
import { advice } from '../../base/advice.ts';
import { isCancelled, LwtError } from '../../base/errors.ts';
import type { Approved } from '../../config/approved.ts';
import type { CustomCommand } from '../../config/command-schema.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { containerArgv } from '../../launchers/container.ts';
import { page } from '../../launchers/pager.ts';
import { shellArgv, thenShell, waitForKey } from '../../launchers/shell.ts';
import { openTerminalTab } from '../../launchers/terminal-tab.ts';
import { type Argv, capture, type Place, runAttached } from '../../system/process.ts';
import { markAgentsRead } from '../agents/agent-status.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import type { SourcedCommand } from './command-table.ts';
import { openSession, type SessionOutcome } from './open-session.ts';
import { MULTIPLEXERS, planSession } from './sessions.ts';
import { approveFromRepository } from './trust.ts';
import { type Variables, worktreeVariables } from './variables.ts';

export interface CommandOutcome {
  exitCode: number;
  session?: SessionOutcome;
}

export async function approveCommand(
  workspace: Workspace,
  { command, isFromRepository }: SourcedCommand,
  ui: Ui,
  isPreapproved = false,
): Promise<Approved<CustomCommand>> {
  if (command.refusal)
    throw new LwtError('refused', `That command ${command.refusal}, so it is not run`, {
      hint: 'Correct that in the config.',
    });
  const approved = isFromRepository
    ? await approveFromRepository(workspace, command, ui, isPreapproved)
    : command;
  if (approved) return approved;
  throw new LwtError('refused', "That command comes from the repository's .wt, which is not trusted", {
    hint: advice('trust'),
  });
}

/** Runs a custom command in a worktree, in whichever mode it asks for. */
export async function runCustomCommand(
  workspace: Workspace,
  worktree: Worktree,
  command: Approved<CustomCommand>,
  ui: Ui,
  selection: Variables = {},
): Promise<CommandOutcome> {
  const variables = { ...(await worktreeVariables(workspace, worktree)), ...selection };
  const spec = command.tmux ?? command.zellij;
  if (spec) {
    if (spec.attach) markAgentsRead(workspace.worktrees, worktree);
    const multiplexer = MULTIPLEXERS[command.tmux ? 'tmux' : 'zellij'];
    const plan = planSession(workspace, worktree, multiplexer, spec, variables, command.container);
    return { exitCode: 0, session: await openSession(multiplexer, plan, spec, ui, command.new_tab) };
  }
  const argv = commandArgv(
    command,
    worktree.path,
    variables,
    command.new_tab || (ui.terminal !== undefined && !command.show_output),
  );
  const place = { cwd: worktree.path, env: variables };
  if (command.new_tab) {
    await openTerminalTab({
      title: worktree.name,
      cwd: worktree.path,
      variables,
      argv: command.wait ? thenShell(argv) : argv,
    });
    return { exitCode: 0 };
  }
  if (!ui.terminal) return runAttached(argv, place);
  return ui.terminal.lend(async (output) => {
    if (command.show_output) return runIntoPager(workspace, argv, place, output);
    const { exitCode } = await runAttached(argv, { ...place, output });
    if (command.wait) await waitForKey(output, exitCode);
    return { exitCode };
  });
}

export function commandArgv(
  { command, container }: Approved<CustomCommand>,
  folder: string,
  variables: Variables,
  hasTerminal: boolean,
): Argv {
  return container
    ? containerArgv(container, { command, folder, variables, hasTerminal })
    : shellArgv(command);
}

/** The pager shows output as it comes, and leaving it stops a command that is still going. */
async function runIntoPager(
  { config }: Workspace,
  argv: Argv,
  place: Place,
  output: number,
): Promise<CommandOutcome> {
  const text = new PassThrough().on('error', () => undefined);
  const stopper = new AbortController();
  const running = capture(argv, {
    ...place,
    signal: stopper.signal,
    onOutput: (chunk) => text.writable && text.write(chunk),
  })
    .catch((error: unknown) => ({ exitCode: isCancelled(error) ? 0 : 1 }))
    .finally(() => text.end());
  await page(config.settings, text, output).finally(() => stopper.abort());
  return { exitCode: (await running).exitCode };
}
