import { LwtError } from '../../base/errors.ts';
import { readBranches } from '../../git/branches.ts';
import { holderOf } from '../../git/worktrees.ts';
import type { ForkPoints } from '../../storage/fork-points.ts';
import { forkPoint } from '../changes/diffs.ts';
import { findDefaultBranch, newestTip } from '../repository/default-branch.ts';
import { HistoryFacts, isMerged } from '../repository/history-facts.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import { ancestorsOf, parentOf } from '../stack/stack.ts';

/** Where each worktree's own changes begin. */
export async function findForkPoints(opened: OpenedRepository): Promise<ForkPoints> {
  const { repository } = opened;
  const branches = await readBranches(repository);
  const base = findDefaultBranch(repository, branches);
  if (!base)
    throw new LwtError('not_found', 'There is no default branch to compare with', {
      hint: 'Make a first commit.',
    });
  const tip = await newestTip(repository, branches, base);
  const history = new HistoryFacts(() => opened);
  const worktrees = opened.worktrees.flatMap((worktree) =>
    worktree.head ? { ...worktree, head: worktree.head } : [],
  );
  const standings = await history.standings(
    tip.commit,
    worktrees.map(({ head }) => head),
  );
  const integrations = await history.integrations(worktrees, base);
  const forks: ForkPoints['forks'] = {};
  for (const [at, worktree] of worktrees.entries()) {
    const { id, head, branch } = worktree;
    const since = isMerged(integrations[at] ?? 'unmerged')
      ? head
      : parentOf(repository.gitConfig, branch)
        ? await forkPoint(opened, worktree).catch(() => head)
        : standings.get(head)?.fork;
    forks[id] = { head, since: since ?? head };
  }
  for (const { id, branch } of worktrees) {
    const line = [branch ?? '', ...ancestorsOf(repository.gitConfig, branch ?? '')].slice(0, -1);
    Object.assign(forks[id] ?? {}, {
      inherited: line.flatMap((name) => forks[holderOf(worktrees, name)?.id ?? '']?.since ?? []),
    });
  }
  history.save();
  return { ref: tip.ref, forks };
}
