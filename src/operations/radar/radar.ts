import pMap from 'p-map';
import { explainError, isCancelled } from '../../base/errors.ts';
import { mergeBase } from '../../git/ancestry.ts';
import { changedAndRemoved } from '../../git/diff.ts';
import { GitTooOld, mergeCommits } from '../../git/merge-in-memory.ts';
import { type GitPlace, gitText } from '../../git/run.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { type ChangedFile, touchedPaths } from '../../git/status.ts';
import { FactCache } from '../../storage/fact-cache.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import type { Environment } from '../../system/environment.ts';
import type { DefaultBranch } from '../default-branch.ts';
import type { WorktreeReport } from '../survey.ts';
import { type Contender, contenderFor, Snapshots, trunkFor } from './contender.ts';
import { type Footprint, footprint, mayCollide } from './footprint.ts';

export interface Collision {
  sides: [Contender, Contender];
  /** Paths that would not merge. */
  conflicts: string[];
  /** Paths that both touch, and that merge cleanly. */
  overlaps: string[];
}

export interface Scan {
  /** Stands for the default branch. */
  baseId: string | undefined;
  contenders: Contender[];
  collisions: Collision[];
  /** What could not be checked, and why. */
  gaps: string[];
}

type Verdict = Pick<Collision, 'conflicts' | 'overlaps'>;

/** Predicts merge conflicts between worktrees with real merges in memory, and changes nothing. */
export class Radar {
  private readonly place: { commonDir: string };
  private readonly cache: FactCache;

  constructor(commonDir: string) {
    this.place = { commonDir };
    this.cache = new FactCache(repositoryDataPath(commonDir, 'cache', 'conflicts.json'));
  }

  async scan(
    reports: readonly WorktreeReport[],
    base: DefaultBranch | null,
    concurrency: number,
    signal?: AbortSignal,
  ): Promise<Scan> {
    const gaps: string[] = [];
    const contenders = (
      await Promise.all(reports.map((report) => contenderFor(this.place, report, gaps)))
    ).flat();
    if (!base) return { baseId: undefined, contenders, collisions: [], gaps };
    const holder = contenders.find(({ worktree }) => worktree?.branch === base.name);
    const trunk = await trunkFor(this.place, this.cache, base, holder, gaps);
    const others = contenders.filter((each) => each !== holder);
    const pairs = await this.candidatePairs(trunk, others, concurrency, signal);
    const judge = async (
      snapshots: Snapshots,
      env: Environment,
      sides: Collision['sides'],
    ): Promise<Collision[]> => {
      try {
        const ids = await Promise.all(sides.map((side) => snapshots.id(side)));
        const verdict = await this.cache.recall(`merge ${ids.join(' ')}`, () =>
          this.merge(snapshots, env, sides),
        );
        return verdict.conflicts.length + verdict.overlaps.length > 0 ? [{ sides, ...verdict }] : [];
      } catch (error) {
        if (error instanceof GitTooOld || isCancelled(error)) throw error;
        gaps.push(`${sides[0].name} and ${sides[1].name}: ${explainError(error).message}`);
        return [];
      }
    };
    const found =
      pairs.length === 0
        ? []
        : await withScratchObjects(this.place.commonDir, (env) => {
            const snapshots = new Snapshots(this.cache, env);
            return pMap(pairs, (sides) => judge(snapshots, env, sides), { concurrency, signal });
          });
    return { baseId: trunk.id, contenders: [trunk, ...others], collisions: found.flat(), gaps };
  }

  /** Each conflicting file as the merge would leave it, with the sides' names in its markers. */
  conflictedFiles({ sides }: Collision, mostFiles: number): Promise<[path: string, content: string][]> {
    return withScratchObjects(this.place.commonDir, async (env) => {
      const snapshots = new Snapshots(this.cache, env);
      const [ours = '', theirs = ''] = await Promise.all(sides.map((side) => snapshots.commit(side)));
      const { tree, conflicts } = await mergeCommits(this.mergePlace(sides), ours, theirs, { env });
      return pMap(
        conflicts.slice(0, mostFiles),
        async (path) => {
          const content = await gitText(this.place, ['cat-file', 'blob', `${tree}:${path}`], {
            env,
            accept: 'any',
            maxBytes: 2_000_000,
          });
          return [
            path,
            content.replaceAll(ours, () => sides[0].name).replaceAll(theirs, () => sides[1].name),
          ];
        },
        { concurrency: 2 },
      );
    });
  }

  save(): void {
    this.cache.save();
  }

  /** In a worktree, whose `.gitattributes` say how files merge. */
  private mergePlace(sides: Collision['sides']): GitPlace {
    return sides.find(({ worktree }) => worktree && !worktree.isMissing)?.worktree ?? this.place;
  }

  /** Only sides whose changed paths meet can conflict, and most do not. */
  private async candidatePairs(
    trunk: Contender,
    others: Contender[],
    concurrency: number,
    signal?: AbortSignal,
  ): Promise<Collision['sides'][]> {
    const prints = await pMap(
      others,
      async (side) => {
        const fork = await this.cache.recall(`fork ${trunk.head} ${side.head}`, () =>
          mergeBase(this.place, trunk.head, side.head),
        );
        return fork
          ? [{ side, own: await this.footprintOf(side, fork), trunks: await this.footprintOf(trunk, fork) }]
          : [];
      },
      { concurrency, signal },
    );
    const active = prints.flat().filter(({ own }) => own.paths.size > 0);
    return active.flatMap(({ side, own, trunks }, index) => [
      ...(mayCollide(trunks, own) ? [[trunk, side] as Collision['sides']] : []),
      ...active
        .slice(index + 1)
        .filter((other) => mayCollide(own, other.own))
        .map((other): Collision['sides'] => [side, other.side]),
    ]);
  }

  private async footprintOf({ head, files }: Contender, fork: string): Promise<Footprint> {
    const committed =
      head === fork
        ? { paths: [], removed: [] }
        : await this.cache.recall(`paths ${fork} ${head}`, () => changedAndRemoved(this.place, fork, head));
    const removed = files.flatMap(
      ({ path, oldPath, staged, unstaged }: ChangedFile) =>
        oldPath ?? ([staged, unstaged].includes('D') ? path : []),
    );
    return footprint([...committed.paths, ...touchedPaths(files)], [...committed.removed, ...removed]);
  }

  private async merge(snapshots: Snapshots, env: Environment, sides: Collision['sides']): Promise<Verdict> {
    const [ours = '', theirs = ''] = await Promise.all(sides.map((side) => snapshots.commit(side)));
    const [merged, fork] = await Promise.all([
      mergeCommits(this.mergePlace(sides), ours, theirs, { env }),
      mergeBase(this.place, sides[0].head, sides[1].head),
    ]);
    // From where the two parted, so that what a stacked branch inherits is no overlap.
    const [one = [], other = []] = await Promise.all(
      [ours, theirs].map(
        async (commit) => (await changedAndRemoved(this.place, fork ?? commit, commit, { env })).paths,
      ),
    );
    // Git moves a file that is in a folder's way to `name~COMMIT`.
    const conflicts = [...new Set(merged.conflicts.map((path) => path.replace(/~[0-9a-f]{40,}$/, '')))];
    if (!merged.isClean && conflicts.length === 0) conflicts.push('.');
    const touched = new Set(other);
    return { conflicts, overlaps: one.filter((path) => touched.has(path) && !conflicts.includes(path)) };
  }
}
