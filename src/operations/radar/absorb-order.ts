import type { Scan } from './scan.ts';
import type { ScannedWorktree } from './scanned-worktree.ts';

export interface AbsorbStep {
  candidate: ScannedWorktree;
  /** Those already absorbed by then, the default branch included, that it conflicts with. */
  meets: ScannedWorktree[];
}

/** Beyond it, the largest conflict-free set is approximated instead of searched for. */
const MOST_SEARCHED = 24;

/** The order in which the fewest absorbs stop on a conflict: first as many as possible that all get along. */
export function absorbOrder(
  { trunk, scanned, collisions }: Scan,
  parentOf: (candidate: ScannedWorktree) => ScannedWorktree | undefined,
): AbsorbStep[] {
  const rivals = new Map(scanned.map((each) => [each, [] as ScannedWorktree[]]));
  for (const {
    sides: [a, b],
    conflicts,
  } of collisions) {
    if (conflicts.length === 0) continue;
    rivals.get(a)?.push(b);
    rivals.get(b)?.push(a);
  }
  const rivalsOf = (candidate: ScannedWorktree): ScannedWorktree[] => rivals.get(candidate) ?? [];
  const colliding = new Set(collisions.flatMap(({ sides }) => sides));
  const involved = scanned.filter((each) => each !== trunk && colliding.has(each));
  const peaceful = largestPeacefulSet(
    involved.filter((each) => !rivalsOf(each).some((rival) => rival === trunk)),
    rivalsOf,
  );
  const rest = involved
    .filter((each) => !peaceful.includes(each))
    .sort((a, b) => rivalsOf(a).length - rivalsOf(b).length);
  const order = new Set<ScannedWorktree>();
  const add = (candidate: ScannedWorktree | undefined, depth = 0): void => {
    if (!candidate || candidate === trunk || !colliding.has(candidate) || depth > involved.length) return;
    add(parentOf(candidate), depth + 1);
    order.add(candidate);
  };
  for (const candidate of [...peaceful, ...rest]) add(candidate);
  const places = new Map([...order].map((candidate, place) => [candidate, place]));
  return [...order].map((candidate, place) => ({
    candidate,
    meets: rivalsOf(candidate).filter((rival) => (places.get(rival) ?? -1) < place),
  }));
}

/** Some largest set contains the worktree with the fewest conflicts or one that it conflicts with, so only those are tried. */
export function largestPeacefulSet<Item>(items: Item[], rivalsOf: (item: Item) => Item[]): Item[] {
  const present = new Set(items);
  const among = (item: Item): Item[] => rivalsOf(item).filter((rival) => present.has(rival));
  const [calmest] = items
    .map((item) => ({ item, rivals: among(item) }))
    .sort((a, b) => a.rivals.length - b.rivals.length);
  if (!calmest) return [];
  const options =
    calmest.rivals.length <= 1 || items.length > MOST_SEARCHED
      ? [calmest.item]
      : [calmest.item, ...calmest.rivals];
  const sets = options.map((chosen) => [
    chosen,
    ...largestPeacefulSet(
      items.filter((item) => item !== chosen && !rivalsOf(chosen).includes(item)),
      rivalsOf,
    ),
  ]);
  return sets.reduce((best, set) => (set.length > best.length ? set : best));
}
