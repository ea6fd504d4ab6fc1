import type { ScannedWorktree } from './scanned-worktree.ts';

export interface Verdict {
  /** Paths that would not merge. */
  conflicts: string[];
  /** Paths that both change, and that merge cleanly. */
  overlaps: string[];
  /** Paths that both change, where one side conflicts with the default branch. Only a sync will tell. */
  unknown: string[];
}

export interface Collision extends Verdict {
  /** The default branch comes first, if it is one of the two. */
  sides: [ScannedWorktree, ScannedWorktree];
}

export interface Scan {
  /** The default branch. */
  trunk: ScannedWorktree | undefined;
  /** The default branch, and the worktrees that have something to land. */
  scanned: ScannedWorktree[];
  /** What was landed: those worktrees, and uncommitted work in the default branch's own. */
  sides: ScannedWorktree[];
  collisions: Collision[];
  /** What could not be checked, and why. */
  gaps: string[];
}

export function hasFindings({ conflicts, overlaps, unknown }: Verdict): boolean {
  return conflicts.length + overlaps.length + unknown.length > 0;
}

/** By worktree id, the names of those that it would conflict with. */
export function rivalsIn(collisions: readonly Collision[]): Map<string, string[]> {
  const rivals = new Map<string, Set<string>>();
  for (const { sides, conflicts } of collisions) {
    if (conflicts.length === 0) continue;
    for (const [own, other] of [sides, [sides[1], sides[0]] as const])
      rivals.set(own.id, (rivals.get(own.id) ?? new Set<string>()).add(other.name));
  }
  return new Map([...rivals].map(([id, names]) => [id, [...names]]));
}
