import { isDeepStrictEqual } from 'node:util';
import { sentSummary } from '../../format/agents.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Pane } from '../../launchers/tmux-panes.ts';
import { paneText } from '../../launchers/tmux-panes.ts';
import { markAgentsRead } from '../../operations/agents/agent-status.ts';
import { recordedPane } from '../../operations/agents/look.ts';
import { sendToAgent } from '../../operations/agents/steer.ts';
import { waitForAgents } from '../../operations/agents/wait.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { showText, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { reloadAgents } from '../../store/live/agent-watcher.ts';
import { say, sayError } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import type { Line } from '../../terminal/line.ts';
import { span } from '../../terminal/line.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsFolder, needsWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';
import { copyText } from '../screen/copy.ts';
import { editLabels } from '../worktrees/notes.ts';

const PEEK_REFRESH_MS = 500;

const needsAgent = (state: AppState): string | undefined =>
  needsFolder(state) ??
  (selectedWorktreeRow(state)?.agents?.length ? undefined : 'No agent has reported there');

export const steerActions: Action[] = [
  {
    id: 'agent-peek',
    title: "Watch the agent's tmux pane; without one, edit the note and labels",
    scope: 'worktrees',
    keys: ['e'],
    whyDisabled: needsWorktree,
    run: (context) => (paneOf(context.state) ? peek : editLabels)(context),
  },
  {
    id: 'agent-send',
    title: 'Send text to the agent, or queue it for its next turn',
    scope: 'global',
    keys: [';'],
    whyDisabled: needsFolder,
    run: (context) => askAndSend(context, currentWorkspace(), chosenWorktree(context.state)),
  },
  {
    id: 'agent-wait',
    title: 'Ring when the agent is no longer busy',
    scope: 'global',
    keys: ['.'],
    whyDisabled: needsAgent,
    run(context) {
      const worktree = chosenWorktree(context.state);
      say('info', `lwt will ring when ${worktree.label} is no longer busy`);
      waitForAgents(currentWorkspace(), [worktree], {}, new AbortController().signal).then(([waited]) => {
        context.terminal.send('\x07');
        say(
          'success',
          `The agent in ${worktree.label} ${waited?.state === 'ended' ? 'has ended' : `is ${waited?.state}`}`,
        );
      }, sayError);
    },
  },
  {
    id: 'agent-capture',
    title: "Copy what the agent's tmux pane shows",
    scope: 'global',
    keys: [','],
    whyDisabled: (state) => (paneOf(state) ? undefined : 'It has no agent in tmux'),
    run: async (context) =>
      copyText(context, await paneText(paneOf(context.state) as Pane), "the agent's pane"),
  },
];

export async function askAndSend(
  context: ActionContext,
  workspace: Workspace,
  worktree: Worktree,
  session?: string,
): Promise<void> {
  const { text, isConfirmed } = await compose(
    { title: `Tell the agent in ${worktree.label}`, hasSubject: false },
    '',
  );
  if (isConfirmed) await sendText(context, workspace, worktree, text, session);
}

export async function sendText(
  context: ActionContext,
  workspace: Workspace,
  worktree: Worktree,
  text: string,
  session?: string,
): Promise<void> {
  const sent = await runTask(
    context,
    `Sending to ${worktree.label}`,
    () => sendToAgent(workspace, worktree, text, session),
    { changesNothing: true },
  );
  say(sent.outcome === 'sent' ? 'success' : 'warning', sentSummary(worktree, sent));
}

function paneOf(state: AppState): Pane | undefined {
  const row = selectedWorktreeRow(state);
  const session = row?.sessions?.find(({ multiplexer }) => multiplexer === 'tmux');
  return (
    row?.agents
      ?.filter(({ isAlive }) => isAlive)
      .map(recordedPane)
      .find(Boolean) ??
    (session && { target: `=${session.name}:` })
  );
}

async function peek({ state }: ActionContext): Promise<void> {
  const worktree = chosenWorktree(state);
  const read = async (): Promise<Line[]> =>
    (await paneText(paneOf(state) as Pane))
      .split('\n')
      .slice(4 - state.size.rows)
      .map((line) => [span(line.trimEnd())]);
  const shown = showText(`${worktree.label} in tmux`, await read());
  const { id } = topDialogOf(getState(), 'viewer') ?? {};
  const timer = setInterval(async () => {
    const lines = await read().catch(() => undefined);
    const dialog = topDialogOf(getState(), 'viewer');
    if (lines && dialog && dialog.id === id && !isDeepStrictEqual(lines, dialog.lines))
      updateDialog(dialog, { lines });
  }, PEEK_REFRESH_MS);
  markAgentsRead(state.worktrees, worktree);
  reloadAgents();
  await shown;
  clearInterval(timer);
}
