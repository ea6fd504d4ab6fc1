import { debug } from '../../base/debug-log.ts';
import { innermostWorktree, type Worktree } from '../../git/worktrees.ts';
import {
  type AgentRecord,
  type AgentState,
  deleteAgentRecord,
  isWorking,
  readAgentRecords,
  writeAgentRecord,
} from '../../storage/agent-records.ts';
import { isProcessAlive } from '../../storage/lock.ts';
import { stateSinceLastEvent } from './unspoken-state.ts';

export interface Agent extends AgentRecord {
  worktreeId: string;
  isAlive?: boolean;
}

export const MOST_URGENT_FIRST: readonly AgentState[] = ['waiting', 'done', 'busy', 'idle'];

const MINUTE_MS = 60_000;
/** How long each state is believed without a word from the agent. */
const SILENCE_MS: Record<AgentState, number> = {
  busy: 15 * MINUTE_MS,
  waiting: 720 * MINUTE_MS,
  done: Number.POSITIVE_INFINITY,
  idle: 0,
};
const FORGOTTEN_AFTER_MS = 1440 * MINUTE_MS;

/** The agents in these worktrees, most urgent first. One that has died or gone silent counts as idle. */
export function agentsIn(worktrees: readonly Pick<Worktree, 'id' | 'path'>[]): Agent[] {
  const agents = readAgentRecords().flatMap((record): Agent[] => {
    const silence = Date.now() - record.at;
    const isAlive = record.pid !== null && isProcessAlive(record.pid);
    if (!isAlive && silence > FORGOTTEN_AFTER_MS) forget(record);
    const worktree = innermostWorktree(worktrees, record.cwd);
    if (!worktree) return [];
    const state = (isAlive && isWorking(record) && stateSinceLastEvent(record)) || record.state;
    const isBelieved =
      (isAlive || record.pid === null) && (state !== record.state || silence <= SILENCE_MS[state]);
    return [{ ...record, worktreeId: worktree.id, isAlive, state: isBelieved ? state : 'idle' }];
  });
  return agents.sort(byUrgency);
}

export function byUrgency(a: Agent, b: Agent): number {
  return MOST_URGENT_FIRST.indexOf(a.state) - MOST_URGENT_FIRST.indexOf(b.state);
}

/** The user has gone to look, so what was done there is no longer unread. */
export function markAgentsRead(worktrees: readonly Worktree[], visited: Worktree): void {
  for (const { worktreeId, isAlive: _isAlive, ...record } of agentsIn(worktrees)) {
    if (worktreeId !== visited.id || record.state !== 'done') continue;
    try {
      if (record.pid === null) deleteAgentRecord(record);
      else writeAgentRecord({ ...record, state: 'idle' });
    } catch (error) {
      debug(error);
    }
  }
}

function forget(record: AgentRecord): void {
  try {
    deleteAgentRecord(record);
  } catch (error) {
    debug(error);
  }
}
