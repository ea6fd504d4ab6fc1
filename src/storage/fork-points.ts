import { FactCache } from './fact-cache.ts';
import { repositoryDataPath } from './repository-folder.ts';

/** Where each worktree's own changes begin, for readers in a hurry. It is disposable, and may be out of date. */
export interface ForkPoints {
  /** The default branch, or its upstream where that is ahead. */
  ref: string;
  /** By worktree id. */
  forks: Record<string, Fork | undefined>;
  /** When `paths` were read. */
  at?: number;
}

export interface Fork {
  head: string;
  since: string;
  /** The commits at which it has taken over the work of each branch that it is stacked on. */
  inherited?: string[];
  /** The files that it had changed, committed or not. Absent where there are many, or they were not read. */
  paths?: string[];
}

export function readForkPoints(commonDir: string): ForkPoints | undefined {
  return new FactCache(forkPointsFile(commonDir)).peek<ForkPoints>('forks');
}

export function keepForkPoints(commonDir: string, points: ForkPoints): void {
  const cache = new FactCache(forkPointsFile(commonDir));
  cache.set('forks', points);
  cache.save();
}

export function forkPointsFile(commonDir: string): string {
  return repositoryDataPath(commonDir, 'cache', 'forks.json');
}
