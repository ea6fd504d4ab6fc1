import { setTimeout as delay } from 'node:timers/promises';
import { LwtError } from '../../base/errors.ts';
import { pollFor } from '../../base/pause.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Pane } from '../../launchers/tmux-panes.ts';
import { PASTE_SETTLES_MS, pasteInto, pressEnter } from '../../launchers/tmux-panes.ts';
import { deliveryLock, queueMessage, takeMessages } from '../../storage/agent-inbox.ts';
import { readAgentRecord } from '../../storage/agent-records.ts';
import { withLock } from '../../storage/lock.ts';
import { ancestry } from '../../system/process-table.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';
import { listSessions } from '../commands/sessions.ts';
import type { Workspace } from '../repository/workspace.ts';
import { requireFolder } from '../worktrees/find-worktree.ts';
import type { Agent } from './agent-status.ts';
import { agentsAsSeen, recordedPane } from './look.ts';
import { mayBeAboutToAsk, paneToTypeIn } from './may-type.ts';
import { isMeantFor } from './messages.ts';

export interface Sent {
  /** `pasted`: a question came up before Enter could be pressed. */
  outcome: 'sent' | 'pasted' | 'queued';
  agent: Agent | undefined;
  /** Why it was queued. */
  reason?: string;
}

const LONGEST_TEXT = 100_000;
const PATIENCE_MS = 3000;

/** The one that is meant: one that has a terminal, before those that scripts and other agents run; then the last to report. */
export async function agentOf(
  workspace: Workspace,
  worktree: Worktree,
  name?: string,
): Promise<Agent | undefined> {
  const all = (await agentsAsSeen(workspace.worktrees)).filter(
    ({ worktreeId, agent, session }) =>
      worktreeId === worktree.id && (!name || agent === name || session === name),
  );
  if (name && all.length === 0)
    throw new LwtError('not_found', `${worktree.label} has no agent "${name}"`, {
      hint: 'Leave the name out, or give one that has reported.',
    });
  const processes = all.length > 1 ? await terminalProcesses() : [];
  const rank = ({ pid, isAlive }: Agent): number => {
    const [own, ...above] = ancestry(processes, pid ?? 0);
    return (
      Number(isAlive) +
      Number(
        own?.terminal !== undefined && !above.some((each) => all.some((other) => other.pid === each.pid)),
      )
    );
  };
  return all.sort((a, b) => rank(b) - rank(a) || b.at - a.at)[0];
}

/** The agent's pane, or else the worktree's tmux session. */
export async function paneToShow(
  workspace: Workspace,
  worktree: Worktree,
  agent: Agent | undefined,
): Promise<Pane> {
  const own = agent?.isAlive && recordedPane(agent);
  const session = own ? undefined : await tmuxSessionOf(workspace, worktree);
  const pane = own || (session && { target: `=${session}:` });
  if (pane) return pane;
  throw new LwtError('not_found', `${worktree.label} has no agent in tmux`, {
    hint: 'Start one there, and set up its hooks.',
  });
}

export async function tmuxSessionOf(workspace: Workspace, { id }: Worktree): Promise<string | undefined> {
  return (await listSessions(workspace)).find(
    ({ multiplexer, worktreeId }) => multiplexer === 'tmux' && worktreeId === id,
  )?.name;
}

/** Gives the user's text to an agent as a prompt, or keeps it for its next turn. */
export async function sendToAgent(
  workspace: Workspace,
  worktree: Worktree,
  text: string,
  name?: string,
): Promise<Sent> {
  requireMessage(text);
  const agent = await agentOf(workspace, requireFolder(worktree), name);
  queueMessage(worktree.adminDir, {
    text: text.trimEnd(),
    session: agent?.isAlive ? agent.session : undefined,
  });
  return agent
    ? deliverQueued(workspace, worktree, agent)
    : { outcome: 'queued', agent, reason: 'no agent has reported there' };
}

function requireMessage(text: string): void {
  if (text.trim() === '')
    throw new LwtError('usage', 'The text is empty', { hint: 'Say what the agent should hear.' });
  if (text.length > LONGEST_TEXT)
    throw new LwtError('usage', `The text has over ${LONGEST_TEXT} characters`, {
      hint: 'Put it in a file, and send its path.',
    });
}

/** Pastes what the user has queued. Another agent's words never go this way, as they would pass for the user's. */
export function deliverQueued(workspace: Workspace, worktree: Worktree, agent: Agent): Promise<Sent> {
  const { adminDir } = worktree;
  const now = (): Promise<Agent | undefined> => onceNoQuestionIsDue(workspace, agent);
  return withLock(deliveryLock(adminDir), async (): Promise<Sent> => {
    const before = await now();
    const pane = await paneToTypeIn(before, true);
    if (typeof pane === 'string') return { outcome: 'queued', agent, reason: pane };
    const messages = takeMessages(adminDir, (message) => !message.from && isMeantFor(agent, message));
    // Its hook has been quicker.
    if (messages.length === 0) return { outcome: 'sent', agent };
    await pasteInto(pane, messages.map(({ text }) => text).join('\n\n')).catch((error: unknown) => {
      for (const message of messages) queueMessage(adminDir, message);
      throw error;
    });
    await delay(PASTE_SETTLES_MS);
    const after = await now();
    if (typeof (await paneToTypeIn(after, false)) === 'string') return { outcome: 'pasted', agent };
    await pressEnter(pane);
    // So that a wait which follows does not take the last turn's end for this one's.
    if (after?.state !== 'busy')
      await pollFor(
        async () => readAgentRecord(agent.agent, agent.session)?.at !== after?.at || undefined,
        undefined,
        PATIENCE_MS,
      );
    return { outcome: 'sent', agent };
  });
}

async function onceNoQuestionIsDue({ worktrees }: Workspace, { session }: Agent): Promise<Agent | undefined> {
  const read = async (): Promise<Agent | undefined> =>
    (await agentsAsSeen(worktrees)).find((each) => each.session === session);
  await pollFor(async () => !mayBeAboutToAsk(await read()) || undefined, undefined, PATIENCE_MS);
  return read();
}
