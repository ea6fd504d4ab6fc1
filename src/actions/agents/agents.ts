import { currentWorktree } from '../../git/worktrees.ts';
import { tmuxPaneText } from '../../launchers/tmux.ts';
import { markAgentsRead } from '../../operations/agents/agent-status.ts';
import { runAgent } from '../../operations/agents/run-agent.ts';
import { keyOf } from '../../store/action-keys.ts';
import { showText, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { reloadAgents } from '../../store/live/agent-watcher.ts';
import { refreshSessions } from '../../store/live/session-poller.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import {
  allWorktreeRows,
  selectedWorktree,
  selectedWorktreeRow,
} from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { type Line, span } from '../../terminal/line.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { showFailure } from '../machinery/confirm.ts';
import { chosenWorktree, needsWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';
import { editLabels } from '../worktrees/notes.ts';

const PEEK_REFRESH_MS = 1000;

export const agentActions: Action[] = [
  {
    id: 'agent-next',
    title: 'Go to the next agent that is waiting, or else done',
    scope: 'global',
    keys: ['a'],
    hint: 'next agent',
    whyDisabled: (state) => (nextNeedingAttention(state) ? undefined : 'No agent needs you'),
    run: ({ state }) => selectWorktree(nextNeedingAttention(state) ?? ''),
  },
  {
    id: 'agent-run',
    title: 'Start an agent in a new worktree',
    scope: 'global',
    keys: ['+'],
    run: startAgent,
  },
  {
    id: 'agent-peek',
    title: "Show the last lines of the agent's tmux pane; without one, edit the note and labels",
    scope: 'worktrees',
    keys: ['e'],
    whyDisabled: needsWorktree,
    run: (context) => (paneOf(context.state) ? peek : editLabels)(context),
  },
];

function nextNeedingAttention(state: AppState): string | undefined {
  const rows = allWorktreeRows(state);
  const start = rows.findIndex(({ key }) => key === selectedWorktree(state)?.id) + 1;
  const inTurn = state.agents.length > 0 ? [...rows.slice(start), ...rows.slice(0, start)] : [];
  const find = (wanted: string): string | undefined =>
    inTurn.find(({ agents }) => agents?.some((agent) => agent.state === wanted))?.key;
  return find('waiting') ?? find('done');
}

function paneOf(state: AppState): string | undefined {
  const row = selectedWorktreeRow(state);
  const session = row?.sessions?.find(({ multiplexer }) => multiplexer === 'tmux');
  return (
    row?.agents?.find(({ tmuxPane, state: now }) => tmuxPane && now !== 'idle')?.tmuxPane ??
    (session && `=${session.name}:`)
  );
}

async function startAgent(context: ActionContext): Promise<void> {
  const { text, isConfirmed } = await compose({ title: 'What should the agent do?', hasSubject: true }, '');
  if (!isConfirmed) return;
  const request = { origin: currentWorktree(context.state.worktrees) };
  const { worktree, setUpFailure } = await runTask(context, 'Starting an agent', (workspace, ui) =>
    runAgent(workspace, text, request, ui),
  );
  selectWorktree(worktree.id);
  await refreshSessions();
  if (setUpFailure) await showFailure('The agent was not started', setUpFailure);
  else
    say(
      'success',
      `An agent is at work in ${worktree.label}. ${keyOf('agent-peek')} peeks, and ${keyOf('session-tmux')} goes there.`,
    );
}

async function peek({ state }: ActionContext): Promise<void> {
  const worktree = chosenWorktree(state);
  const read = async (): Promise<Line[]> =>
    (await tmuxPaneText(paneOf(state) ?? ''))
      .split('\n')
      .slice(4 - state.size.rows)
      .map((line) => [span(line.trimEnd())]);
  const shown = showText(`${worktree.label} in tmux`, await read());
  const { id } = topDialogOf(getState(), 'viewer') ?? {};
  const timer = setInterval(async () => {
    const lines = await read().catch(() => undefined);
    const dialog = topDialogOf(getState(), 'viewer');
    if (lines && dialog && dialog.id === id) updateDialog(dialog, { lines });
  }, PEEK_REFRESH_MS);
  markAgentsRead(state.worktrees, worktree);
  reloadAgents();
  await shown;
  clearInterval(timer);
}
