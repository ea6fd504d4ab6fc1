import { readTextIfPresent } from '../../base/paths.ts';
import { ownSocket } from '../../launchers/tmux-panes.ts';
import type { AgentRecord, AgentState } from '../../storage/agent-records.ts';
import {
  deleteAgentRecord,
  isWorking,
  readAgentRecord,
  writeAgentRecord,
} from '../../storage/agent-records.ts';
import { isProcessAlive } from '../../storage/lock.ts';
import { describeProcess } from '../../system/describe-process.ts';
import { entryAt } from '../../system/files.ts';
import { startLwt } from '../../system/start-lwt.ts';
import type { Whereabouts } from './find-terminal.ts';
import type { Moment } from './kinds.ts';
import { agentKind } from './kinds.ts';

export interface AgentEvent {
  agent: string;
  session: string;
  moment: Moment;
  cwd: string;
  /** The process that reported it. */
  pid: number;
  transcript?: string;
  subagent?: string;
  prompt?: string;
  command?: string;
}

const STATES: Partial<Record<Moment, AgentState>> = {
  start: 'idle',
  interrupt: 'idle',
  'at-prompt': 'idle',
  prompt: 'busy',
  'before-tool': 'busy',
  working: 'busy',
  asking: 'waiting',
  stop: 'done',
};
const LONGEST_TASK = 100;
const LONGEST_COMMAND = 60;
const MOST_CHANGES = 400;
export const HISTORY_MS = 3_600_000;

/** Notes what an agent is doing, and has another process see to what follows from it. */
export async function recordEvent(event: AgentEvent): Promise<void> {
  const { agent, session, moment, cwd, subagent } = event;
  const previous = readAgentRecord(agent, session);
  if (moment === 'end') {
    // A result that nobody has looked at outlives its session.
    if (previous?.state === 'done') writeAgentRecord({ ...previous, pid: null });
    else deleteAgentRecord({ agent, session });
    return;
  }
  const state = STATES[moment];
  if (!state || (state === 'busy' && moment !== 'prompt' && isBesideThePoint(event, previous))) return;
  if (moment === 'at-prompt' && previous?.state === 'done') return;
  const at = Date.now();
  const transcript = event.transcript ?? agentKind(agent)?.transcriptOf?.(session);
  const asked = previous?.state === 'waiting' ? previous.last : undefined;
  const beginsTurn = moment === 'prompt' || (state === 'busy' && (!previous || !isWorking(previous)));
  writeAgentRecord(
    {
      agent,
      session,
      cwd,
      state,
      at,
      ...(await whereItRuns(event, previous)),
      transcript,
      task: event.prompt?.trim().split('\n')[0]?.slice(0, LONGEST_TASK) ?? previous?.task,
      turnStartedAt: beginsTurn ? at : previous?.turnStartedAt,
      history: historyWith(previous, moment, at, state),
      last: {
        transcriptSize: transcript ? (entryAt(transcript)?.size ?? 0) : undefined,
        isBeforeTool: moment === 'before-tool',
        ...(state === 'waiting' && {
          command: plainPiece(event.command) ?? asked?.command,
          runner: event.pid,
          asker: subagent ?? asked?.asker,
        }),
      },
    },
    beginsTurn || state !== previous?.state || cwd !== previous.cwd,
  );
  if (moment === 'stop' || moment === 'interrupt' || (state === 'waiting' && !asked))
    await startLwt(['agent', 'follow-up', '--', state, agent, session], cwd);
}

/** The process that has called lwt. A shell that was started only to make that call ends with it. */
export function callerPid(): number {
  const caller = describeProcess(process.ppid);
  const isGoBetween = /^(\S*\/)?(sh|bash|dash|zsh|fish)\0(-[\w-]+\0)*-l?c\0/.test(
    readTextIfPresent(`/proc/${process.ppid}/cmdline`) ?? '',
  );
  return caller && isGoBetween && caller.parent > 1 ? caller.parent : process.ppid;
}

/** A subagent's tools go on after the turn has ended, and while another one waits for an answer. */
function isBesideThePoint({ subagent }: AgentEvent, previous: AgentRecord | undefined): boolean {
  if (previous?.state === 'waiting') return subagent !== undefined && subagent !== previous.last?.asker;
  return previous?.state === 'done' && subagent !== undefined;
}

async function whereItRuns(
  { agent, session, pid, cwd, moment }: AgentEvent,
  previous: AgentRecord | undefined,
): Promise<Whereabouts> {
  if (!agentKind(agent)?.hasDaemon || describeProcess(pid)?.hasTerminal)
    return { pid, tmuxPane: process.env.TMUX_PANE, tmuxSocket: ownSocket() };
  const isKnown =
    previous?.pid && isProcessAlive(previous.pid) && !(previous.isShared && moment === 'prompt');
  if (!isKnown) return (await import('./find-terminal.ts')).findTerminal({ agent, session, pid, cwd });
  const { tmuxPane, tmuxSocket, isShared } = previous;
  return { pid: previous.pid, tmuxPane, tmuxSocket, isShared };
}

function historyWith(
  previous: AgentRecord | undefined,
  moment: Moment,
  at: number,
  state: AgentState,
): AgentRecord['history'] {
  const history = [...(previous?.history ?? [])];
  // A turn that never stopped may have been interrupted, at any time since its last event.
  if (previous && moment === 'prompt' && isWorking(previous)) history.push([previous.at, 'idle']);
  if (history.at(-1)?.[1] !== state) history.push([at, state]);
  return history.filter((_, place) => (history[place + 1]?.[0] ?? at) > at - HISTORY_MS).slice(-MOST_CHANGES);
}

/** The start of a command, as far as no shell would quote it otherwise. */
function plainPiece(command: string | undefined): string | undefined {
  return command
    ?.match(/\w[\w ./=-]+/)?.[0]
    .trim()
    .slice(0, LONGEST_COMMAND);
}
