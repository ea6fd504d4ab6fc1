import { memoizeByObject } from '../../base/memoize.ts';
import type { Collision, Scan, Verdict } from './scan.ts';
import type { ScannedWorktree } from './scanned-worktree.ts';

/** One path, and the worktrees that have one kind of finding on it. */
export interface FileFinding {
  kind: keyof Verdict;
  path: string;
  /** Each with its collisions on that path. The default branch is only ever the other side. */
  worktrees: Map<ScannedWorktree, Collision[]>;
}

const WORST_FIRST = ['conflicts', 'unknown', 'overlaps'] as const;

/** Conflicts first, and of those the files that most worktrees meet on. */
export const findingsByFile = memoizeByObject(({ trunk, collisions }: Scan): FileFinding[] =>
  WORST_FIRST.flatMap((kind) => {
    const files = new Map<string, FileFinding>();
    for (const collision of collisions) {
      for (const path of collision[kind]) {
        const file = files.get(path) ?? { kind, path, worktrees: new Map<ScannedWorktree, Collision[]>() };
        files.set(path, file);
        for (const side of collision.sides.filter((each) => each !== trunk))
          file.worktrees
            .set(side, file.worktrees.get(side) ?? [])
            .get(side)
            ?.push(collision);
      }
    }
    return [...files.values()].sort(
      (a, b) => b.worktrees.size - a.worktrees.size || (a.path < b.path ? -1 : 1),
    );
  }),
);

export function otherSide({ sides: [a, b] }: Collision, side: ScannedWorktree): ScannedWorktree {
  return a.id === side.id ? b : a;
}
