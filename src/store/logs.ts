import type { Log } from './state.ts';
import { getState, setState } from './store.ts';

const MOST_COMMITS_KEPT = 12_000;

export function setLog(id: string, log: Log): void {
  const logs = new Map(getState().logs);
  logs.delete(id);
  let kept = [...logs.values()].reduce((sum, { commits }) => sum + commits.length, 0);
  for (const [oldId, { commits }] of logs) {
    if (kept <= MOST_COMMITS_KEPT) break;
    logs.delete(oldId);
    kept -= commits.length;
  }
  setState({ logs: logs.set(id, log) });
}
