import { pathsChangedIn } from '../../git/commit-batch.ts';
import { touchedPaths } from '../../git/status.ts';
import { keepForkPoints } from '../../storage/fork-points.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { readStatusFacts } from '../worktrees/survey.ts';
import { findForkPoints } from './find-forks.ts';

const MOST_PATHS = 200;

/** Notes what each worktree has changed by now. The agents' hook then need look only at files that were saved since. */
export async function prepareWarnings(opened: OpenedRepository): Promise<void> {
  const { repository, worktrees } = opened;
  // Some file systems keep times only to the second.
  const at = Date.now() - 2000;
  const [points, facts] = await Promise.all([findForkPoints(opened), readStatusFacts(worktrees)]);
  const known = worktrees.flatMap((worktree) => {
    const [fork, status] = [points.forks[worktree.id], facts.get(worktree)?.status];
    return fork && status ? { fork, status } : [];
  });
  const committed = await pathsChangedIn(
    repository,
    known.map(({ fork }) => [fork.since, fork.head]),
    {},
  );
  for (const [place, { fork, status }] of known.entries()) {
    const paths = [...new Set([...(committed[place]?.paths ?? []), ...touchedPaths(status.files)])];
    if (committed[place] && paths.length <= MOST_PATHS) fork.paths = paths;
  }
  keepForkPoints(repository.commonDir, { ...points, at });
}
