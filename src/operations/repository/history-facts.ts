import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import pMap from 'p-map';
import { debug } from '../../base/debug-log.ts';
import { shortHash } from '../../base/short-hash.ts';
import type { PullRequest } from '../../forge/forge.ts';
import { type Divergence, isAncestor } from '../../git/ancestry.ts';
import type { Branches } from '../../git/branches.ts';
import { branchRef } from '../../git/branches.ts';
import { Landings, type Pace } from '../../git/landings.ts';
import { readCommits } from '../../git/log.ts';
import { hasHadOwnCommit } from '../../git/reflog.ts';
import { branchTip } from '../../git/refs.ts';
import type { GitPlace } from '../../git/run.ts';
import { type Evidence, type Fork, withSameChanges } from '../../git/squash-detection.ts';
import { advanceStandings, readStandings, type Standing } from '../../git/standings.ts';
import { countUnpushed } from '../../git/unpushed.ts';
import { branchOf, type Checkout, type Worktree } from '../../git/worktrees.ts';
import { FactCache } from '../../storage/fact-cache.ts';
import { type PullCache, readPullCache } from '../../storage/pull-cache.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { parentOf } from '../stack/stack.ts';
import type { DefaultBranch } from './default-branch.ts';
import { mainPath } from './main-worktree.ts';
import type { OpenedRepository } from './open-repository.ts';

/**
 * Where a worktree's branch stands with the default branch. `merged` is by ancestry and `squashed`
 * by content; `fresh` has never had a commit of its own; `default` is the default branch itself.
 */
export type Integration = 'default' | 'fresh' | 'merged' | 'squashed' | 'unmerged';

const MOST_MERGING_PROCESSES = 4;
const REMEMBERED_TARGETS = 3;

export function isMerged(integration: Integration): boolean {
  return integration === 'merged' || integration === 'squashed';
}

/** Questions about commits, asked for many worktrees at once, and remembered between runs by commit id. */
export class HistoryFacts {
  readonly landings: Landings;
  readonly current: () => OpenedRepository;
  private readonly place: { commonDir: string };
  private readonly cache: FactCache;
  private pulls: PullCache<PullRequest>;

  constructor(
    current: () => OpenedRepository,
    pace: Pace = { processes: Math.min(MOST_MERGING_PROCESSES, availableParallelism()) },
  ) {
    const { commonDir } = current().repository;
    this.current = current;
    this.place = { commonDir };
    this.pulls = readPullCache(commonDir);
    this.cache = new FactCache(repositoryDataPath(commonDir, 'cache', 'history.json'));
    this.landings = new Landings(commonDir, () => this.placeToMerge(), pace);
  }

  /** By worktree id, in seconds: its last commit, or its creation if that is later. */
  async lastActive(worktrees: readonly Worktree[]): Promise<Map<string, number | undefined>> {
    const heads = worktrees.flatMap(({ head }) => head ?? []);
    const times = await this.cache.recallEach('time', heads, async (unknown) => {
      return new Map((await readCommits(this.place, unknown)).map(({ id, time }) => [id, time]));
    });
    return new Map(
      worktrees.map(({ id, head, adminDir }) => {
        const createdAt = statSync(join(adminDir, 'commondir'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
        return [id, Math.max(times.get(head ?? '') ?? 0, Math.floor(createdAt / 1000)) || undefined];
      }),
    );
  }

  /** The ids of the worktrees that lack commits of their stack parent's worktree. */
  async behindParents(): Promise<Set<string>> {
    const { repository, worktrees } = this.current();
    const pairs = worktrees.flatMap(({ id, branch, head }) => {
      const parent = parentOf(repository.gitConfig, branch);
      const tip = parent && worktrees.find((each) => each.branch === parent)?.head;
      return tip && head && tip !== head ? { id, key: `${tip} ${head}` } : [];
    });
    const holds = await this.cache.recallEach(
      'holds',
      pairs.map(({ key }) => key),
      async (unknown) =>
        new Map(
          await pMap(
            unknown,
            async (key) =>
              [key, await isAncestor(this.place, ...(key.split(' ') as [string, string]))] as const,
            { concurrency: 2 },
          ),
        ),
    );
    return new Set(pairs.filter(({ key }) => holds.get(key) === false).map(({ id }) => id));
  }

  /** By head. Empty when there is no remote branch to compare with. */
  async unpushed(heads: readonly string[], branches: Branches): Promise<Map<string, number>> {
    const tips = [...branches.values()]
      .filter(({ isRemote }) => isRemote)
      .map(({ commit }) => commit)
      .join();
    return tips
      ? this.cache.recallEach(this.about('unpushed', shortHash(tips)), heads, (unknown) =>
          countUnpushed(this.place, unknown),
        )
      : new Map();
  }

  standings(target: string, heads: readonly string[]): Promise<Map<string, Standing>> {
    return this.cache.recallEach(this.about('standing', target), heads, async (unknown) => {
      const { pace } = this.landings;
      const others = (this.cache.peek<string[]>('targets') ?? []).filter((each) => each !== target);
      const found = new Map<string, Standing>();
      const open = (): string[] => unknown.filter((head) => !found.has(head));
      for (const earlier of others) {
        const known = this.cache.peekEach<Standing>(this.about('standing', earlier), open());
        if (known.size === 0) continue;
        // The earlier target may have been collected as garbage.
        const advanced = await advanceStandings(this.place, earlier, target, known, pace).catch(debug);
        for (const [head, standing] of advanced ?? []) found.set(head, standing);
      }
      const rest = open().length > 0 ? await readStandings(this.place, target, open(), pace) : [];
      this.cache.set('targets', [target, ...others].slice(0, REMEMBERED_TARGETS));
      return new Map([...found, ...rest]);
    });
  }

  /** In the worktrees' order; null where there is nothing to compare. */
  async divergences(
    worktrees: readonly Checkout[],
    base: DefaultBranch | null,
  ): Promise<(Divergence | null)[]> {
    if (!base) return worktrees.map(() => null);
    const tips = await this.tips(worktrees);
    const found = await this.standings(
      base.commit,
      tips.filter((tip) => tip !== null),
    );
    return tips.map((tip) => {
      const standing = found.get(tip ?? '');
      return standing ? { ahead: standing.ahead, behind: standing.behind } : null;
    });
  }

  async integration(worktree: Checkout, base: DefaultBranch | null): Promise<Integration> {
    return (await this.integrations([worktree], base))[0] ?? 'unmerged';
  }

  /** In the worktrees' order. */
  async integrations(worktrees: readonly Checkout[], base: DefaultBranch | null): Promise<Integration[]> {
    const tips = await this.tips(worktrees);
    const targets = base ? [...new Set([base.commit, base.upstreamCommit ?? base.commit])] : [];
    const standings = await Promise.all(
      targets.map((target) =>
        this.standings(
          target,
          tips.filter((tip) => tip !== null),
        ),
      ),
    );
    const verdicts: (Integration | undefined)[] = [];
    for (const [at, worktree] of worktrees.entries()) {
      const tip = tips[at] ?? null;
      verdicts.push(
        await this.byAncestry(
          worktree,
          tip,
          base,
          standings.flatMap((each) => each.get(tip ?? '') ?? []),
        ),
      );
    }
    for (const [position, target] of targets.entries()) {
      const open = tips.filter((tip, at): tip is string => tip !== null && !verdicts[at]);
      const same = await this.sameChanges(target, open, standings[position] ?? new Map());
      for (const [at, tip] of tips.entries()) if (same.get(tip ?? '')) verdicts[at] ??= 'squashed';
    }
    return verdicts.map((verdict) => verdict ?? 'unmerged');
  }

  rereadPulls(): void {
    this.pulls = readPullCache(this.place.commonDir);
  }

  save(): void {
    this.cache.save();
  }

  /** By head, whether `target` holds its changes under other commit ids. */
  private sameChanges(
    target: string,
    heads: string[],
    standings: ReadonlyMap<string, Standing>,
  ): Promise<Map<string, Evidence | false>> {
    const behind = heads.filter((head) => (standings.get(head)?.fork ?? target) !== target);
    return this.cache.recallEach(this.about('same-changes', target), behind, async (unknown) => {
      // Apart, so that one head with all of history to search does not make the others search it too.
      const [searchedBefore, unsearched]: [Fork[], Fork[]] = [[], []];
      const answers = new Map<string, Evidence | false>(unknown.map((head) => [head, false]));
      for (const head of unknown) {
        const { fork, floor, edge, earlier = target } = standings.get(head) ?? {};
        const start = { head, fork: fork ?? target, edge };
        const before = this.cache.peekEach(this.about('same-changes', earlier), [head]).get(head);
        if (before === 'matching commit') answers.set(head, before);
        else if (before === false) searchedBefore.push({ ...start, floor: earlier });
        else unsearched.push({ ...start, floor: floor ?? start.fork });
      }
      for (const forks of [searchedBefore, unsearched])
        for (const [head, evidence] of await withSameChanges(this.place, this.landings, target, forks))
          answers.set(head, evidence);
      return answers;
    });
  }

  /** Undefined when only its content can tell. */
  private async byAncestry(
    worktree: Checkout,
    tip: string | null,
    base: DefaultBranch | null,
    standings: Standing[],
  ): Promise<Integration | undefined> {
    if (base && branchOf(worktree) === base.name) return 'default';
    if (!tip) return 'fresh';
    if (this.isMergedOnForge(worktree)) return 'squashed';
    const hasOwnCommit = await hasHadOwnCommit(this.place.commonDir, worktree);
    const holding = standings.find(({ ahead }) => ahead === 0);
    // Without a reflog, a fast-forwarded branch looks like a new one. It counts as new, so that prune keeps it.
    if (holding) return (hasOwnCommit ?? !holding.isOnMainline) ? 'merged' : 'fresh';
    if (hasOwnCommit !== false) return undefined;
    const parent = parentOf(this.current().repository.gitConfig, branchOf(worktree));
    return parent && (await isAncestor(this.place, tip, branchRef(parent))) ? 'fresh' : 'unmerged';
  }

  /** Only when the pull request's head is this very tip: a later commit would not be in the merge. */
  isMergedOnForge(worktree: Checkout): boolean {
    const pull = this.pulls.pulls[branchOf(worktree) ?? ''];
    return pull?.state === 'merged' && !pull.isStranded && pull.headCommit === worktree.head;
  }

  private tips(worktrees: readonly Checkout[]): Promise<(string | null)[]> {
    return Promise.all(worktrees.map((worktree) => branchTip(this.place, worktree)));
  }

  private placeToMerge(): GitPlace {
    const opened = this.current();
    const present = opened.worktrees.filter(({ isMissing }) => !isMissing);
    const main = mainPath(opened);
    const { path } = present.find((worktree) => worktree.path === main) ?? present[0] ?? {};
    return path ? { path } : this.place;
  }

  /** Deepening a shallow clone is the one thing that changes an answer about the same two commits. */
  private about(question: string, target: string): string {
    const depth = statSync(join(this.place.commonDir, 'shallow'), { throwIfNoEntry: false })?.mtimeMs ?? '';
    return `${question} ${target.slice(0, 16)} ${depth}`;
  }
}
