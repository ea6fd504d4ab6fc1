import { fromUser } from '../../config/approved.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { commandFailure } from '../../launchers/shell.ts';
import { isInTmuxPopup } from '../../launchers/tmux.ts';
import {
  type CommandEntry,
  commandTitle,
  plainCommand,
  type SourcedCommand,
  STANDARD_COMMANDS,
} from '../../operations/commands/command-table.ts';
import type { SessionOutcome } from '../../operations/commands/open-session.ts';
import { approveCommand, runCustomCommand } from '../../operations/commands/run-command.ts';
import type { Variables } from '../../operations/commands/variables.ts';
import { addToHistory, readHistory } from '../../storage/history.ts';
import { askText, showText } from '../../store/dialogs.ts';
import { refreshSessions } from '../../store/live/session-poller.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedCommit } from '../../store/selectors/log-rows.ts';
import { selectedStatusRow } from '../../store/selectors/status-rows.ts';
import type { AppState } from '../../store/state.ts';
import { span } from '../../terminal/line.ts';
import type { Action, ActionContext, Tui } from '../machinery/action.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';

export const commandActions: Action[] = [
  standardAction('session-tmux', 'Open a tmux session', 't', 'tmux'),
  standardAction('session-zellij', 'Open a zellij session', 'Z'),
  standardAction('git-lazygit', 'Open lazygit', 'g'),
  {
    id: 'git-run-command',
    title: 'Run a command in the worktree',
    scope: 'global',
    keys: ['!'],
    whyDisabled: needsFolder,
    async run(context) {
      const { commonDir } = currentWorkspace().repository;
      const title = `Run in ${chosenWorktree(context.state).label}`;
      const typed = await askText({ title, suggestions: readHistory('commands', commonDir) });
      if (!typed?.trim()) return;
      await addToHistory('commands', commonDir, typed);
      await runEntry(context, {
        command: fromUser(plainCommand(typed, { wait: true })),
        isFromRepository: false,
      });
    },
  },
];

export function customAction(entry: CommandEntry): Omit<Action, 'scope' | 'keys'> {
  const { pane, key, command, isFromRepository } = entry;
  const title = commandTitle(command);
  return {
    id: `${isFromRepository ? 'repository' : 'custom'}:${pane}:${key}`,
    title,
    hint: command.show_help ? title : undefined,
    isUnlisted: !command.show_help,
    whyDisabled: needsFolder,
    run: (context) => runEntry(context, entry),
  };
}

export async function afterSession(
  { finish }: Tui,
  { result, instructions = '' }: SessionOutcome,
): Promise<void> {
  // A popup would stay on top of the session that the user asked for.
  if (result === 'switched' && isInTmuxPopup()) return finish();
  await refreshSessions();
  if (result === 'running')
    await showText(
      'Session',
      instructions.split(/(?<=:) /).map((line) => [span(line)]),
    );
}

function standardAction(
  id: string,
  title: string,
  key: keyof typeof STANDARD_COMMANDS,
  hint?: string,
): Action {
  const entry: SourcedCommand = { command: STANDARD_COMMANDS[key], isFromRepository: false };
  return {
    id,
    title,
    scope: 'global',
    keys: [key],
    hint,
    whyDisabled: needsFolder,
    run: (context) => runEntry(context, entry),
  };
}

async function runEntry(context: ActionContext, entry: SourcedCommand): Promise<void> {
  const worktree: Worktree = chosenWorktree(context.state);
  const { exitCode, session } = await runTask(context, commandTitle(entry.command), async (workspace, ui) => {
    const command = await approveCommand(workspace, entry, ui);
    return runCustomCommand(workspace, worktree, command, ui, selectionVariables(context.state));
  });
  context.live?.refreshStatus(worktree);
  if (session) await afterSession(context, session);
  if (exitCode !== 0) throw commandFailure(entry.command.command, exitCode);
}

function selectionVariables(state: AppState): Variables {
  return {
    FILE_PATH: (state.focus === 'status' && selectedStatusRow(state)?.path) || '',
    COMMIT_SHA: (state.focus === 'log' && selectedCommit(state)?.id) || '',
  };
}
