import { join } from 'node:path';
import { readTextIfPresent } from '../../base/paths.ts';
import { shortHash } from '../../base/short-hash.ts';
import { FactCache } from '../../storage/fact-cache.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import type { DefaultBranch } from '../repository/default-branch.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';
import type { Landing } from './landing.ts';
import { type Collision, hasFindings, type Verdict } from './scan.ts';
import type { ScannedWorktree } from './scanned-worktree.ts';

/** What one scan found, by the scanned worktrees' keys. Any two of its sides that it lists no pair for get along. */
export interface Findings {
  /** Stands for the default branch and the settings. When it differs, nothing here can be reused. */
  stamp: string;
  sides: [key: string, landing: Landing][];
  /** By position in `sides`. */
  pairs: [one: number, other: number, verdict: Verdict][];
}

export function findingsStamp(
  opened: OpenedRepository,
  { commit, upstreamCommit }: DefaultBranch,
  ignored: readonly string[],
): string {
  const { commonDir, gitConfig } = opened.repository;
  const attributes = [join(commonDir, 'info/attributes'), join(mainPath(opened), '.gitattributes')].map(
    (file) => shortHash(readTextIfPresent(file) ?? ''),
  );
  const settings = [...gitConfig].filter(([key]) => /^(merge\.|diff\.rename|core\.autocrlf)/.test(key));
  return JSON.stringify([commit, upstreamCommit, ignored, attributes, shortHash(JSON.stringify(settings))]);
}

/** The last scan's findings, which the next one starts from. */
export class KeptFindings {
  private readonly cache: FactCache;

  constructor(commonDir: string) {
    this.cache = new FactCache(repositoryDataPath(commonDir, 'cache', 'radar.json'));
  }

  read(stamp: string): Findings {
    const last = this.cache.peek<Findings>('last');
    return last?.stamp === stamp ? last : { stamp, sides: [], pairs: [] };
  }

  keep(findings: Findings): void {
    this.cache.set('last', findings);
  }

  save(): void {
    this.cache.save();
  }
}

/** The collisions among the worktrees that have not changed since. */
export function collisionsAmong(
  { sides, pairs }: Findings,
  trunk: ScannedWorktree,
  scanned: readonly ScannedWorktree[],
): Collision[] {
  const byKey = new Map(scanned.map((candidate) => [candidate.key, candidate]));
  const present = sides.map(([key]) => byKey.get(key));
  const withTrunk = new Map<ScannedWorktree, Collision>();
  for (const [at, [, { conflicts, combined }]] of sides.entries()) {
    const side = present[at];
    const overlaps = combined.filter((path) => !conflicts.includes(path));
    if (side && side.id !== trunk.id)
      withTrunk.set(side, { sides: [trunk, side], conflicts, overlaps, unknown: [] });
  }
  const between: Collision[] = [];
  for (const [one, other, verdict] of pairs) {
    const [a, b] = [present[one], present[other]];
    if (!a || !b) continue;
    // Uncommitted work in the default branch's own worktree is reported as the default branch's.
    const joined = a.id === trunk.id ? withTrunk.get(b) : b.id === trunk.id ? withTrunk.get(a) : undefined;
    if (joined) Object.assign(joined, together(joined, verdict));
    else between.push({ sides: [a, b], ...verdict });
  }
  return [...[...withTrunk.values()].filter(hasFindings), ...between];
}

function together(one: Verdict, other: Verdict): Verdict {
  const seen = new Set<string>();
  const take = (kind: keyof Verdict): string[] =>
    [...one[kind], ...other[kind]].filter((path) => !seen.has(path) && seen.add(path));
  return { conflicts: take('conflicts'), unknown: take('unknown'), overlaps: take('overlaps') };
}
