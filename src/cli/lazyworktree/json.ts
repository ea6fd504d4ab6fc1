import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { AgentState } from '../../storage/agent-records.ts';
import type { CommandResult, Invocation } from '../command.ts';

export type Json = Record<string, unknown>;

/** LazyWorktree's status and activity for each of lwt's states. */
const AGENT_WORDS: Record<AgentState, [status: string, activity: string]> = {
  busy: ['thinking', 'thinking'],
  waiting: ['approval', 'approval'],
  done: ['waiting', 'waiting'],
  idle: ['idle', 'idle'],
};

/** One worktree of `list --json`, with the fields that LazyWorktree has besides. */
export function listedWorktree(item: Json, { has }: Invocation): Json {
  const agents = has('no-agent')
    ? []
    : (item.agents as { agent: string; session: string; state: AgentState; since: string }[]);
  const sessions = agents.map(({ agent, session, state, since }) => ({
    id: session,
    agent,
    status: AGENT_WORDS[state][0],
    activity: AGENT_WORDS[state][1],
    is_open: state !== 'idle',
    last_activity: since,
  }));
  const open = sessions.find(({ is_open }) => is_open);
  return {
    ...item,
    ...(isStartedAsLazyWorktree() && {
      branch: item.branch ?? '(detached)',
      ahead: item.ahead ?? 0,
      behind: item.behind ?? 0,
    }),
    ...(has('no-agent') && { agents }),
    agent_count: sessions.length,
    agent_open: open !== undefined,
    agent_activity: open?.activity ?? null,
    agent_sessions: sessions,
  };
}

export function withJson(result: CommandResult, change: (json: Json) => unknown): CommandResult {
  return { ...result, json: change(result.json as Json) };
}
