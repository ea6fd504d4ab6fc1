import { branchOf, type Worktree } from '../../git/worktrees.ts';
import type { HistoryFacts } from '../../operations/history-facts.ts';
import { divergenceFromBase } from '../../operations/survey.ts';
import { getState } from '../store.ts';
import type { FactBatch } from './fact-batch.ts';
import { WorkQueue } from './work-queue.ts';

/** Keeps each worktree's age, divergence and merged state in the store. */
export class HistoryReader {
  private readonly history: HistoryFacts;
  private readonly batch: FactBatch;
  /** The commits that each worktree was last compared at. */
  private readonly compared = new Map<string, string>();
  // Counts are quick and "merged" can be slow, so one never waits behind the other.
  private readonly counts = new WorkQueue({
    limit: 2,
    work: ([id]) => this.count(id),
  });
  private readonly verdicts = new WorkQueue({
    limit: 1,
    onIdle: () => this.counts.isBusy || this.batch.flush(),
    work: ([id]) => this.judge(id),
  });

  constructor(history: HistoryFacts, batch: FactBatch) {
    this.history = history;
    this.batch = batch;
  }

  async update(isForced: boolean): Promise<void> {
    if (isForced) this.history.rereadPulls();
    const { worktrees, base, facts } = getState();
    const stampOf = (worktree: Worktree): string =>
      [worktree.head, branchOf(worktree), base?.name, base?.commit, base?.upstreamCommit].join();
    const stale = worktrees.filter(
      (worktree) =>
        isForced || !facts.has(worktree.id) || this.compared.get(worktree.id) !== stampOf(worktree),
    );
    for (const worktree of stale) this.compared.set(worktree.id, stampOf(worktree));
    this.counts.add(stale.map(({ id }) => id));
    const times = await this.history.commitTimes(stale.flatMap(({ head }) => head ?? []));
    for (const { id, head } of stale) this.batch.add(id, { lastActive: times.get(head ?? '') });
  }

  stop(): void {
    this.counts.clear();
    this.verdicts.clear();
    this.history.save();
  }

  private async count(id = ''): Promise<void> {
    const { worktrees, base = null } = getState();
    const worktree = worktrees.find((candidate) => candidate.id === id);
    if (!worktree) return;
    this.batch.add(id, { divergence: await divergenceFromBase(this.history, worktree, base) });
    this.verdicts.add([id]);
  }

  private async judge(id = ''): Promise<void> {
    const { worktrees, base = null } = getState();
    const worktree = worktrees.find((candidate) => candidate.id === id);
    if (worktree)
      this.batch.add(id, {
        integration: await this.history.integration(worktree, base).catch(() => undefined),
      });
  }
}
