import { isDirty } from '../../git/status.ts';
import { branchOf } from '../../git/worktrees.ts';
import { isMerged } from '../repository/history-facts.ts';
import type { WorktreeReport } from './survey.ts';

/** The states that a list can be filtered by. */
export const WORKTREE_STATES = {
  dirty: ({ status }) => status && isDirty(status),
  clean: ({ status }) => status && !isDirty(status),
  merged: ({ integration }) => integration && isMerged(integration),
  unmerged: ({ integration }) => integration === 'unmerged',
  fresh: ({ integration }) => integration === 'fresh',
  ahead: ({ status }) => status?.ahead,
  behind: ({ status }) => status?.behind,
  gone: ({ status }) => status?.upstream && status.ahead === null,
  conflict: ({ rivals, status }) => rivals ?? status?.conflicted,
  waiting: ({ agents }) => agents?.some(({ state }) => state === 'waiting'),
  locked: ({ worktree }) => worktree.lockReason !== null,
  missing: ({ worktree }) => worktree.isMissing,
  detached: ({ worktree }) => branchOf(worktree) === null,
} satisfies Record<string, (report: WorktreeReport) => unknown>;

export function isInState(report: WorktreeReport, state: string): boolean {
  return (
    Object.hasOwn(WORKTREE_STATES, state) &&
    Boolean(WORKTREE_STATES[state as keyof typeof WORKTREE_STATES](report))
  );
}

/** Its stack parent, or else the default branch, is `base`. */
export function isBasedOn(
  { worktree, parent }: WorktreeReport,
  base: string,
  defaultName: string | undefined,
): boolean {
  return (parent ?? defaultName) === base && branchOf(worktree) !== base;
}
