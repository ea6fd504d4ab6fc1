import { readFileSync, realpathSync } from 'node:fs';
import {
  type AgentState,
  deleteAgentRecord,
  readAgentRecord,
  writeAgentRecord,
} from '../storage/agent-records.ts';
import { describeProcess } from '../system/describe-process.ts';

interface HookInput {
  hook_event_name?: string;
  session_id?: string;
  cwd?: string;
  /** Set in a subagent. */
  agent_id?: string;
  notification_type?: string;
  source?: string;
}

const STATES: Record<string, AgentState> = {
  SessionStart: 'idle',
  Interrupt: 'idle',
  UserPromptSubmit: 'busy',
  PreToolUse: 'busy',
  PostToolUse: 'busy',
  PostToolUseFailure: 'busy',
  PermissionRequest: 'waiting',
  Stop: 'done',
  StopFailure: 'done',
};

/** Notes what an agent is doing. It prints nothing and never fails: an agent would read either as an order. */
export function recordHookEvent(agent = 'agent'): void {
  try {
    const input = JSON.parse(readFileSync(0, 'utf8')) as HookInput;
    const session = String(input.session_id ?? process.ppid);
    const previous = readAgentRecord(agent, session);
    if (input.hook_event_name === 'SessionEnd') {
      // A result that nobody has looked at outlives its session.
      if (previous?.state === 'done') writeAgentRecord({ ...previous, pid: null });
      else deleteAgentRecord({ agent, session });
      return;
    }
    const state = nextState(input, previous?.state);
    const cwd = realpathSync.native(input.cwd ?? '.');
    if (state)
      writeAgentRecord({
        agent,
        session,
        cwd,
        state,
        at: Date.now(),
        pid: agentPid(process.ppid),
        tmuxPane: process.env.TMUX_PANE,
      });
  } catch {
    // Nothing to do: the row keeps its last state, and decays.
  }
}

function nextState(
  { hook_event_name: event = '', notification_type: type, agent_id, source }: HookInput,
  previous: AgentState | undefined,
): AgentState | undefined {
  // Stop does not fire when the user interrupts; the idle prompt a minute later is the first sign.
  if (event === 'Notification')
    return /^(permission_prompt|elicitation_dialog)$/.test(type ?? '')
      ? 'waiting'
      : type === 'idle_prompt' && previous !== 'done'
        ? 'idle'
        : undefined;
  const state = STATES[event];
  return source === 'compact' || (agent_id && previous === 'done' && state === 'busy') ? undefined : state;
}

/** The shell that runs a hook ends with it; the process to watch is the one above. */
function agentPid(pid: number): number {
  const found = describeProcess(pid);
  return found && /^(sh|bash|dash|zsh|fish)$/.test(found.name) && found.parent > 1 ? found.parent : pid;
}
