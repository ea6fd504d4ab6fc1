import type { LwtError } from '../../base/errors.ts';
import type { Merger } from '../../git/landings.ts';
import type { Findings } from './findings.ts';
import { footprint } from './footprint.ts';
import { describeLandings, type Landing, landOn } from './landing.ts';
import { judgePairs, pairsToJudge, type Side } from './pairs.ts';
import { hasFindings } from './scan.ts';
import type { ScannedWorktree } from './scanned-worktree.ts';

export interface ScanOptions {
  /** Globs of paths that never count. */
  ignored: readonly string[];
  onProgress?(step: string): void;
}

interface Round extends ScanOptions {
  trunk: string;
  gaps: string[];
}

/** Merges each worktree that changed since `last` into the default branch, then with the others. `cacheable` leaves out what failed, so that the next scan tries that again. */
export async function updateFindings(
  merger: Merger,
  last: Findings,
  scanned: ScannedWorktree[],
  round: Round,
): Promise<{ findings: Findings; cacheable: Findings }> {
  const { trunk, gaps, onProgress } = round;
  const isIgnored = await matcherOf(round.ignored);
  const failed = new Set<string>();
  const onFailure = ({ key, name }: ScannedWorktree, { message }: LwtError): void => {
    failed.add(key);
    gaps.push(`${name} could not be checked: ${message}`);
  };
  const landings = new Map(last.sides);
  const changed = new Set(scanned.filter(({ key }) => !landings.has(key)));
  onProgress?.(`Landing ${changed.size} of ${scanned.length} worktrees`);
  const fresh = [...(await landOn(merger, trunk, [...changed], onFailure))];
  const described = await describeLandings(
    merger,
    trunk,
    fresh.map(([, landed]) => landed),
  );
  for (const [at, landing] of described.entries())
    landings.set(fresh[at]?.[0].key ?? '', withoutIgnored(landing, isIgnored));
  const sides = scanned.flatMap((candidate): Side[] => {
    const landing = landings.get(candidate.key);
    return landing
      ? [
          {
            candidate,
            landing,
            footprint: footprint(landing.paths, landing.removed),
            isNew: changed.has(candidate),
          },
        ]
      : [];
  });
  const wanted = pairsToJudge(sides);
  const landed = await landOn(
    merger,
    trunk,
    [...new Set(wanted.flat())].map(({ candidate }) => candidate),
    onFailure,
  );
  const pairs = wanted.filter((pair) => pair.every(({ candidate }) => landed.has(candidate)));
  let merged = 0;
  const count = (amount: number): void => {
    merged += amount;
    onProgress?.(`Merging pairs: ${merged} of ${pairs.length}`);
  };
  count(0);
  const verdicts = await judgePairs(merger, trunk, pairs, landed, isIgnored, count);
  const positions = new Map(sides.map(({ candidate }, at) => [candidate.key, at]));
  const moved = last.sides.map(([key]) => positions.get(key) ?? -1);
  const findings: Findings = {
    stamp: last.stamp,
    sides: sides.map(({ candidate, landing }) => [candidate.key, landing]),
    pairs: last.pairs
      .map(([one, other, verdict]): Findings['pairs'][number] => [
        moved[one] ?? -1,
        moved[other] ?? -1,
        verdict,
      ])
      .filter(([one, other]) => one >= 0 && other >= 0),
  };
  for (const [[{ candidate: a }, { candidate: b }], verdict] of verdicts) {
    if (verdict instanceof Error) onFailure({ ...b, name: `${a.name} and ${b.name}` }, verdict);
    else if (hasFindings(verdict))
      findings.pairs.push([positions.get(a.key) ?? -1, positions.get(b.key) ?? -1, verdict]);
  }
  findings.pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const sound = findings.sides.map(([key, landing]): [string, Landing] => [
    failed.has(key) ? '' : key,
    landing,
  ]);
  return { findings, cacheable: { ...findings, sides: sound } };
}

/** A pattern without a slash goes by the file's name, as in `.gitignore`. */
async function matcherOf(globs: readonly string[]): Promise<(path: string) => boolean> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const patterns = globs
    .map((glob) => glob.replace(/\/$/, ''))
    .filter(Boolean)
    .map((glob) => (glob.includes('/') ? glob.replace(/^\//, '') : `**/${glob}`));
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  );
  return (path) => matches(path);
}

function withoutIgnored(
  { paths, removed, conflicts, combined }: Landing,
  isIgnored: (path: string) => boolean,
): Landing {
  const kept = (list: string[]): string[] => list.filter((path) => !isIgnored(path));
  return { paths: kept(paths), removed: kept(removed), conflicts: kept(conflicts), combined: kept(combined) };
}
