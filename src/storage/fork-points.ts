import { FactCache } from './fact-cache.ts';
import { repositoryDataPath } from './repository-folder.ts';

/** Where each worktree's own changes begin, for readers in a hurry. It is disposable, and may be out of date. */
export interface ForkPoints {
  /** The default branch: its name, and the ref that work will have to meet. */
  name: string;
  ref: string;
  /** By worktree id. */
  forks: Record<string, { head: string; since: string } | undefined>;
}

export function readForkPoints(commonDir: string): ForkPoints | undefined {
  return cacheOf(commonDir).peek<ForkPoints>('forks');
}

export function keepForkPoints(commonDir: string, points: ForkPoints): void {
  const cache = cacheOf(commonDir);
  cache.set('forks', points);
  cache.save();
}

function cacheOf(commonDir: string): FactCache {
  return new FactCache(repositoryDataPath(commonDir, 'cache', 'forks.json'));
}
