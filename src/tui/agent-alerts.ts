import { notifyDesktop } from '../launchers/notification.ts';
import type { AppState } from '../store/state.ts';
import type { Terminal } from '../terminal/terminal.ts';

/** Rings or notifies when an agent that was at work stops to wait, or finishes. */
export function alertAboutAgents(terminal: Terminal, state: AppState, previous: AppState): void {
  const way = state.config?.settings.agent_notify ?? 'none';
  if (way === 'none' || state.agents === previous.agents) return;
  for (const { agent, session, state: now, worktreeId } of state.agents) {
    const before = previous.agents.find((each) => each.session === session)?.state;
    if (before === undefined || before === now || (now !== 'waiting' && now !== 'done')) continue;
    const label = state.worktrees.find(({ id }) => id === worktreeId)?.label;
    if (way === 'bell' || !notifyDesktop(`${agent} is ${now} in ${label}`)) terminal.send('\x07');
  }
}
