import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { PullRequest } from '../forge/forge.ts';
import { countDivergence, type Divergence, isOnFirstParentLine } from '../git/ancestry.ts';
import { readCommits } from '../git/log.ts';
import { hasHadOwnCommit } from '../git/reflog.ts';
import { branchTip } from '../git/refs.ts';
import { hasSameChanges } from '../git/squash-detection.ts';
import { branchOf, type Checkout } from '../git/worktrees.ts';
import { FactCache } from '../storage/fact-cache.ts';
import { type PullCache, readPullCache } from '../storage/pull-cache.ts';
import { repositoryDataPath } from '../storage/repository-folder.ts';
import type { DefaultBranch } from './default-branch.ts';

/**
 * Where a worktree's branch stands with the default branch. `merged` is by ancestry and `squashed`
 * by content; `fresh` has never had a commit of its own; `default` is the default branch itself.
 */
export type Integration = 'default' | 'fresh' | 'merged' | 'squashed' | 'unmerged';

export function isMerged(integration: Integration): boolean {
  return integration === 'merged' || integration === 'squashed';
}

/** Questions about commits, answered once per set of commit ids and remembered between runs. */
export class HistoryFacts {
  private readonly place: { commonDir: string };
  private readonly cache: FactCache;
  private pulls: PullCache<PullRequest>;

  constructor(commonDir: string) {
    this.place = { commonDir };
    this.pulls = readPullCache(commonDir);
    this.cache = new FactCache(repositoryDataPath(commonDir, 'cache', 'history.json'));
  }

  async commitTimes(ids: readonly string[]): Promise<Map<string, number>> {
    const unknown = [...new Set(ids)].filter((id) => this.cache.peek(`time ${id}`) === undefined);
    for (const { id, time } of await readCommits(this.place, unknown)) this.cache.set(`time ${id}`, time);
    const times = new Map<string, number>();
    for (const id of ids) {
      const time = this.cache.peek<number>(`time ${id}`);
      if (time !== undefined) times.set(id, time);
    }
    return times;
  }

  async divergence(base: string, head: string): Promise<Divergence> {
    return base === head
      ? { ahead: 0, behind: 0 }
      : this.aboutPair(countDivergence, 'divergence', base, head);
  }

  async integration(worktree: Checkout, base: DefaultBranch | null): Promise<Integration> {
    const head = await branchTip(this.place, worktree);
    if (base && branchOf(worktree) === base.name) return 'default';
    if (!head) return 'fresh';
    if (this.isMergedOnForge(worktree)) return 'squashed';
    const hasOwnCommit = await hasHadOwnCommit(this.place.commonDir, worktree);
    if (hasOwnCommit === false) return 'fresh';
    const targets = base ? [...new Set([base.commit, base.upstreamCommit ?? base.commit])] : [];
    for (const target of targets) {
      if ((await this.divergence(target, head)).ahead > 0) continue;
      // Without a reflog, a tip on the target's own line looks just like a new branch: the safe guess.
      const looksFresh =
        !hasOwnCommit && (await this.aboutPair(isOnFirstParentLine, 'mainline', target, head));
      return looksFresh ? 'fresh' : 'merged';
    }
    for (const target of targets) {
      const { behind } = await this.divergence(target, head);
      if (behind > 0 && (await this.aboutPair(hasSameChanges, 'same-changes', target, head)))
        return 'squashed';
    }
    return 'unmerged';
  }

  rereadPulls(): void {
    this.pulls = readPullCache(this.place.commonDir);
  }

  save(): void {
    this.cache.save();
  }

  /** Only when the pull request's head is this very tip: a later commit would not be in the merge. */
  private isMergedOnForge(worktree: Checkout): boolean {
    const pull = this.pulls.pulls[branchOf(worktree) ?? ''];
    return pull?.state === 'merged' && pull.headCommit === worktree.head;
  }

  private aboutPair<Fact>(
    ask: (place: { commonDir: string }, base: string, head: string) => Promise<Fact>,
    question: string,
    base: string,
    head: string,
  ): Promise<Fact> {
    // Deepening a shallow clone is the one thing that changes an answer about the same two commits.
    const depth = statSync(join(this.place.commonDir, 'shallow'), { throwIfNoEntry: false })?.mtimeMs ?? '';
    return this.cache.recall(`${question} ${base} ${head} ${depth}`, () => ask(this.place, base, head));
  }
}
