import type { LwtError } from '../../base/errors.ts';
import { memoizeByObject } from '../../base/memoize.ts';
import type { Merger } from '../../git/landings.ts';
import { isMerge, type Merge } from '../../git/merge-batch.ts';
import type { GitPlace } from '../../git/run.ts';
import { type Footprint, mayCollide } from './footprint.ts';
import { type Landing, landedCommits } from './landing.ts';
import type { Verdict } from './scan.ts';
import { areStacked, type ScannedWorktree } from './scanned-worktree.ts';

export interface Side {
  candidate: ScannedWorktree;
  landing: Landing;
  footprint: Footprint;
  /** It has changed since the last scan. */
  isNew: boolean;
}

export type Pair = readonly [Side, Side];

/**
 * Only pairs with a new side need a verdict, and only if their own changes meet. A stack is the exception: a branch
 * that takes back what it inherited has no change to show for it.
 */
export function pairsToJudge(sides: readonly Side[]): Pair[] {
  const pairs: Pair[] = [];
  for (const [at, side] of sides.entries()) {
    if (!side.isNew) continue;
    for (const [otherAt, other] of sides.entries())
      if (
        (otherAt > at || !other.isNew) &&
        (areStacked(side.candidate, other.candidate) || mayCollide(side.footprint, other.footprint))
      )
        pairs.push(otherAt > at ? [side, other] : [other, side]);
  }
  return pairs;
}

/** Merges the two landed results of each pair. */
export async function judgePairs(
  merger: Merger,
  trunk: string,
  pairs: readonly Pair[],
  landed: ReadonlyMap<ScannedWorktree, Merge>,
  isIgnored: (path: string) => boolean,
  onMerged: (amount: number) => void,
): Promise<Map<Pair, Verdict | LwtError>> {
  const byPlace = new Map<GitPlace, Pair[]>();
  for (const pair of pairs) {
    const place = pair.find(bringsAttributes)?.candidate.worktree ?? merger.place;
    byPlace
      .set(place, byPlace.get(place) ?? [])
      .get(place)
      ?.push(pair);
  }
  const verdicts = new Map<Pair, Verdict | LwtError>();
  for (const [place, group] of byPlace) {
    const commits = await landedCommits(
      merger,
      trunk,
      group.map(([a, b]) => [a.candidate, b.candidate]),
      landed,
    );
    const merges = await merger.merge(commits, place, onMerged);
    for (const [at, pair] of group.entries()) {
      const merge = merges[at];
      if (merge) verdicts.set(pair, isMerge(merge) ? verdictOf(pair, merge, isIgnored) : merge);
    }
  }
  return verdicts;
}

/** Once a side has landed, its own `.gitattributes` say how the next one merges. */
const bringsAttributes = memoizeByObject(
  ({ candidate, landing }: Side) =>
    !candidate.worktree?.isMissing && landing.paths.some((path) => /(^|\/)\.gitattributes$/.test(path)),
);

function verdictOf([a, b]: Pair, merge: Merge, isIgnored: (path: string) => boolean): Verdict {
  // What a stacked branch inherits is no overlap.
  const shared = areStacked(a.candidate, b.candidate)
    ? merge.combined
    : [...a.footprint.paths].filter((path) => b.footprint.paths.has(path));
  const unsynced = new Set([...a.landing.conflicts, ...b.landing.conflicts]);
  const conflicting = new Set(merge.conflicts);
  const paths = [...new Set([...merge.conflicts, ...shared])].filter((path) => !isIgnored(path));
  return {
    conflicts: paths.filter((path) => !unsynced.has(path) && conflicting.has(path)),
    overlaps: paths.filter((path) => !unsynced.has(path) && !conflicting.has(path)),
    unknown: paths.filter((path) => unsynced.has(path)),
  };
}
