import { readBranches } from '../../git/branches.ts';
import { findDefaultBranch } from '../default-branch.ts';
import { GIT_PROCESS_LIMIT, readStatusFacts } from '../survey.ts';
import type { Workspace } from '../workspace.ts';
import { Radar, type Scan } from './radar.ts';

/** One scan from nothing, for a front that has no statuses at hand. */
export async function scanWorkspace({ repository, worktrees }: Workspace): Promise<Scan> {
  const [facts, branches] = await Promise.all([readStatusFacts(worktrees), readBranches(repository)]);
  const radar = new Radar(repository.commonDir);
  const scan = await radar.scan(
    worktrees.map((worktree) => ({ worktree, ...facts.get(worktree) })),
    findDefaultBranch(repository, branches),
    GIT_PROCESS_LIMIT,
  );
  radar.save();
  return scan;
}
