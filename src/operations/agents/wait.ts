import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { pause } from '../../base/pause.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { deliveryLock, queuedMessages } from '../../storage/agent-inbox.ts';
import type { AgentState } from '../../storage/agent-records.ts';
import { isLocked } from '../../storage/lock.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Agent } from './agent-status.ts';
import { agentsAsSeen } from './look.ts';
import { tmuxSessionOf } from './steer.ts';

export interface Waited {
  worktree: Worktree;
  state: AgentState | 'ended';
}

export interface WaitOptions {
  /** Left out, anything but busy. */
  states?: readonly string[];
  /** For the first of the worktrees, and not for all. */
  isAny?: boolean;
  timeoutMs?: number;
}

const POLL_MS = 200;
/** An agent that was just started has yet to report. */
const START_MS = 15_000;
/** From a start until the first prompt, and from the end of a turn until queued text begins the next. */
const HAND_OVER_MS = 5000;

export async function waitForAgents(
  workspace: Workspace,
  worktrees: readonly Worktree[],
  { states = [], isAny, timeoutMs = Number.POSITIVE_INFINITY }: WaitOptions,
  signal: AbortSignal,
): Promise<Waited[]> {
  const began = Date.now();
  const isAwaited = ({ state }: Waited): boolean =>
    state === 'ended' || (states.length > 0 ? states.includes(state) : state !== 'busy');
  const unheard = new Set(worktrees);
  for (;;) {
    const agents = await agentsAsSeen(workspace.worktrees);
    const found = worktrees.map((worktree): Waited => {
      const own = agents.filter(({ worktreeId }) => worktreeId === worktree.id);
      if (own.length > 0) unheard.delete(worktree);
      return { worktree, state: unheard.has(worktree) ? 'busy' : stateOf(worktree, own) };
    });
    const ready = found.filter((each) => !unheard.has(each.worktree) && isAwaited(each));
    if (ready.length >= (isAny ? 1 : worktrees.length)) return ready;
    for (const worktree of unheard)
      if (Date.now() - began > START_MS || !(await tmuxSessionOf(workspace, worktree)))
        throw new LwtError('not_found', `No agent has reported in ${worktree.label}`, {
          hint: 'Start one there, and set up its hooks.',
        });
    if (Date.now() - began >= timeoutMs) {
      const late = found
        .filter((each) => !ready.includes(each))
        .map(({ worktree, state }) => `${worktree.label} is ${state}`);
      throw new LwtError('unresponsive', `After ${timeoutMs / 1000} s, ${firstFew(late)}`, {
        hint: 'Wait again, or longer.',
      });
    }
    await pause(POLL_MS, signal);
  }
}

function stateOf({ adminDir }: Worktree, agents: readonly Agent[]): Waited['state'] {
  const hasTextComing = (): boolean =>
    isLocked(deliveryLock(adminDir)) || queuedMessages(adminDir).some(({ from }) => !from);
  const isAboutToWork = ({ state, at, turnStartedAt, isAlive }: Agent): boolean =>
    isAlive === true &&
    state !== 'waiting' &&
    Date.now() - at < HAND_OVER_MS &&
    ((state === 'idle' && !turnStartedAt) || hasTextComing());
  const states = agents.flatMap((agent) =>
    isAboutToWork(agent) ? 'busy' : agent.isAlive || agent.state === 'done' ? agent.state : [],
  );
  return (['waiting', 'busy', 'done', 'idle'] as const).find((state) => states.includes(state)) ?? 'ended';
}
