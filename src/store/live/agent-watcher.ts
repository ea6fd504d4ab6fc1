import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { agentsOnShow } from '../../operations/agents/unreported.ts';
import { agentNewsFile, announceChange } from '../../storage/agent-records.ts';
import { getState, setState } from '../store.ts';
import { pollBetweenKeys } from './attention.ts';

/** An agent that dies, is interrupted or gets its permission tells nobody, so that is looked for. */
const DECAY_CHECK_MS = 2500;

/** chokidar drops a change that follows another within 50 ms. */
const GATHER_MS = 60;

let [readings, shownReading] = [0, 0];

export async function watchAgents(signal: AbortSignal): Promise<void> {
  pollBetweenKeys(reloadAgents, DECAY_CHECK_MS, signal);
  const { watch } = await import('chokidar');
  if (signal.aborted) return;
  if (!existsSync(agentNewsFile())) announceChange();
  const watcher = watch(agentNewsFile(), { ignoreInitial: true, atomic: false });
  let waiting: NodeJS.Timeout | undefined;
  const reloadSoon = (): void => {
    if (waiting) return;
    waiting = setTimeout(
      () => {
        waiting = undefined;
        reloadAgents();
      },
      Math.max(GATHER_MS, getState().config?.settings.agent_sessions.refresh_debounce_ms ?? 0),
    );
  };
  watcher.on('all', reloadSoon).on('ready', reloadAgents).on('error', debug);
  signal.addEventListener('abort', () => void watcher.close());
}

export function reloadAgents(): void {
  const { worktrees, config } = getState();
  const reading = ++readings;
  agentsOnShow(worktrees, config?.settings.agent_sessions).then((found) => {
    if (reading < shownReading) return;
    shownReading = reading;
    // Without what changes at every tool call, which would redraw the screen for nothing.
    const agents = found.map((agent) => ({ ...agent, at: 0, last: undefined, history: undefined }));
    if (!isDeepStrictEqual(agents, getState().agents)) setState({ agents });
  }, debug);
}
