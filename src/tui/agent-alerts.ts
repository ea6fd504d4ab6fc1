import { canNotifyDesktop } from '../launchers/notification.ts';
import type { AppState } from '../store/state.ts';
import type { Terminal } from '../terminal/terminal.ts';

/** Rings when an agent that was at work stops to wait, or finishes. Desktop notifications come from its hook. */
export function alertAboutAgents(terminal: Terminal, state: AppState, previous: AppState): void {
  const way = state.config?.settings.agent_notify ?? 'none';
  if (way === 'none' || state.agents === previous.agents) return;
  const hasStopped = state.agents.some(({ session, state: now }) => {
    const before = previous.agents.find((each) => each.session === session)?.state;
    return before !== undefined && before !== now && (now === 'waiting' || now === 'done');
  });
  if (hasStopped && (way === 'bell' || !canNotifyDesktop())) terminal.send('\x07');
}
