import { mkdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { agentsIn } from '../../operations/agents/agent-status.ts';
import { agentsFolder } from '../../storage/agent-records.ts';
import { getState, setState } from '../store.ts';

/** An agent that dies writes nothing, so it is looked for. */
const DECAY_CHECK_MS = 5000;

export async function watchAgents(signal: AbortSignal): Promise<void> {
  const timer = setInterval(reloadAgents, DECAY_CHECK_MS);
  signal.addEventListener('abort', () => clearInterval(timer));
  const { watch } = await import('chokidar');
  if (signal.aborted) return;
  mkdirSync(agentsFolder(), { recursive: true });
  const watcher = watch(agentsFolder(), { ignoreInitial: true, atomic: false, ignored: /\.json\.\d+$/ });
  watcher.on('all', reloadAgents).on('ready', reloadAgents).on('error', debug);
  signal.addEventListener('abort', () => void watcher.close());
}

export function reloadAgents(): void {
  // Without the time, which changes at every tool call and would redraw the screen for nothing.
  const agents = agentsIn(getState().worktrees).map((agent) => ({ ...agent, at: 0 }));
  if (!isDeepStrictEqual(agents, getState().agents)) setState({ agents });
}
