import pMap from 'p-map';
import type { LwtError } from '../base/errors.ts';
import { writeCommits } from './commit-batch.ts';
import { type Merge, mergeEach } from './merge-batch.ts';
import { treeOf } from './merge-in-memory.ts';
import type { GitOptions, GitPlace } from './run.ts';
import { openScratchObjects, type Scratch } from './scratch-objects.ts';

export interface Pace extends Pick<GitOptions, 'signal' | 'yields'> {
  /** How many gits may merge at once. */
  processes?: number;
}

/** A commit to land. `edge` is all that it shares with the target, where that is known. */
export interface Arrival {
  commit: string;
  edge: readonly string[] | undefined;
}

export interface CommitShape {
  tree: string;
  parents: readonly string[];
}

const MERGES_PER_PROCESS = { fewest: 12, most: 300 };
const MOST_USES = 100;
const KEPT_UNUSED_MS = 60_000;

/** Throwaway objects, and what is known about them. */
export class Merger {
  readonly options: GitOptions;
  /** A worktree if there is one, as its `.gitattributes` say how files merge. */
  readonly place: GitPlace;
  /** Commits of uncommitted work, by whatever they stand for. */
  readonly snapshots = new Map<string, string>();
  private readonly commits = new Map<string, string>();
  private readonly trees = new Map<string, string>();
  private readonly landed = new Map<string, Merge | LwtError>();
  private readonly processes: number;

  constructor(place: GitPlace, scratch: Scratch, { processes = 1, signal, yields }: Pace) {
    this.place = place;
    this.options = { env: scratch.env, signal, yields };
    this.processes = processes;
  }

  async treeOf(commit: string): Promise<string> {
    const tree = this.trees.get(commit) ?? (await treeOf(this.place, commit));
    this.trees.set(commit, tree);
    return tree;
  }

  /** A commit for each shape, through one process. */
  async commit(shapes: readonly CommitShape[]): Promise<string[]> {
    const keyOf = ({ tree, parents }: CommitShape): string => [tree, ...parents].join();
    const due = [...new Map(shapes.map((shape) => [keyOf(shape), shape]))].filter(
      ([key]) => !this.commits.has(key),
    );
    const drafts = due.map(([, { tree, parents }]) => ({
      parents,
      changes: [{ path: '', mode: '040000', content: tree }],
    }));
    const ids = await writeCommits(this.place, drafts, this.options);
    for (const [at, [key]] of due.entries()) this.commits.set(key, ids[at] ?? '');
    return shapes.map((shape) => this.commits.get(keyOf(shape)) ?? '');
  }

  /** For each edge, a commit with the target's files and only that much history. Git then need not walk to the merge base. */
  async standInsFor(target: string, edges: readonly Arrival['edge'][]): Promise<string[]> {
    const distant = edges.filter((edge): edge is string[] => edge !== undefined && !edge.includes(target));
    const tree = distant.length > 0 ? await this.treeOf(target) : '';
    const ids = await this.commit(distant.map((parents) => ({ tree, parents })));
    const byEdge = new Map<Arrival['edge'], string | undefined>(distant.map((edge, at) => [edge, ids[at]]));
    return edges.map((edge) => byEdge.get(edge) ?? target);
  }

  /** What merging each commit into the target would give. Each is merged once, whoever asks. */
  async land(target: string, arrivals: readonly Arrival[]): Promise<(Merge | LwtError | undefined)[]> {
    const standIns = await this.standInsFor(
      target,
      arrivals.map(({ edge }) => edge),
    );
    const pairs = arrivals.map(({ commit }, at) => [standIns[at] ?? target, commit] as const);
    const fresh = pairs.filter((pair) => !this.landed.has(pair.join()));
    for (const [at, merge] of (await this.merge(fresh)).entries())
      this.landed.set(fresh[at]?.join() ?? '', merge);
    const results = pairs.map((pair) => this.landed.get(pair.join()));
    // Failures are not remembered, so that the next request tries again.
    for (const [key, merge] of this.landed) if (merge instanceof Error) this.landed.delete(key);
    return results;
  }

  async merge(
    pairs: readonly (readonly [string, string])[],
    place = this.place,
    onMerged?: (amount: number) => void,
  ): Promise<(Merge | LwtError)[]> {
    const { fewest, most } = MERGES_PER_PROCESS;
    const size = Math.max(fewest, Math.min(most, Math.ceil(pairs.length / this.processes)));
    const batches = Array.from({ length: Math.ceil(pairs.length / size) }, (_, at) =>
      pairs.slice(at * size, (at + 1) * size),
    );
    const mergeBatch = (batch: typeof pairs): Promise<(Merge | LwtError)[]> =>
      mergeEach(place, batch, this.options).finally(() => onMerged?.(batch.length));
    return (await pMap(batches, mergeBatch, { concurrency: this.processes })).flat();
  }
}

/** Shares one Merger between "merged" and the radar, one at a time, and deletes its objects when it is old or unused. */
export class Landings {
  readonly pace: Pace;
  private readonly commonDir: string;
  private readonly choosePlace: () => GitPlace;
  private open: { merger: Merger; scratch: Scratch; uses: number } | undefined;
  private rules: string | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(commonDir: string, choosePlace: () => GitPlace = () => ({ commonDir }), pace: Pace = {}) {
    this.commonDir = commonDir;
    this.choosePlace = choosePlace;
    this.pace = pace;
  }

  /** `rules` stands for whatever says how files merge. What was merged under other rules is forgotten. */
  use<Result>(work: (merger: Merger) => Promise<Result>, rules = this.rules): Promise<Result> {
    const result = this.last.then(async () => {
      clearTimeout(this.timer);
      const place = this.choosePlace();
      const isOutdated =
        rules !== (this.rules ?? rules) || JSON.stringify(place) !== JSON.stringify(this.open?.merger.place);
      if (this.open && (++this.open.uses > MOST_USES || isOutdated)) this.clear();
      this.rules = rules;
      const scratch = this.open?.scratch ?? openScratchObjects(this.commonDir);
      this.open ??= { scratch, merger: new Merger(place, scratch, this.pace), uses: 0 };
      try {
        return await work(this.open.merger);
      } finally {
        this.timer = setTimeout(() => this.clear(), KEPT_UNUSED_MS).unref();
      }
    });
    this.last = result.catch(() => undefined);
    return result;
  }

  private clear(): void {
    this.open?.scratch.remove();
    this.open = undefined;
  }
}
