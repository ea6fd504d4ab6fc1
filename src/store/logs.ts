import type { LwtError } from '../base/errors.ts';
import type { Commit } from '../git/log.ts';
import { getState, setState } from './store.ts';

export interface Log {
  /** The refs it was read at. When they move, the log stays on screen until its successor is ready. */
  stamp: string;
  commits: Commit[];
  isComplete: boolean;
  unpushed: ReadonlySet<string>;
  unmerged: ReadonlySet<string>;
  problem?: LwtError;
}

export interface LogsSlice {
  /** By worktree id, least recently read first. */
  logs: ReadonlyMap<string, Log>;
}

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
