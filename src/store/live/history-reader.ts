import { debug } from '../../base/debug-log.ts';
import { eachThatWorks } from '../../base/each-that-works.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import type { HistoryFacts } from '../../operations/repository/history-facts.ts';
import { parentOf } from '../../operations/stack/stack.ts';
import type { WorktreeFacts } from '../../operations/worktrees/survey.ts';
import { syncFacts } from '../../operations/worktrees/survey.ts';
import { currentWorkspace } from '../repository.ts';
import { getState } from '../store.ts';
import type { FactBatch } from './fact-batch.ts';

/** Keeps each worktree's age, divergence and merged state in the store. */
export class HistoryReader {
  private readonly history: HistoryFacts;
  private readonly batch: FactBatch;
  /** The commits that each worktree was last compared at. */
  private readonly compared = new Map<string, string>();
  // Counts are quick and "merged" can be slow, so one never waits behind the other.
  private counting: Promise<void> = Promise.resolve();
  private judging: Promise<void> = Promise.resolve();

  constructor(history: HistoryFacts, batch: FactBatch) {
    this.history = history;
    this.batch = batch;
  }

  /** Resolves when everything that has been asked for so far is in the store. */
  get settled(): Promise<void> {
    return this.judging;
  }

  update(isForced: boolean): void {
    if (isForced) this.history.rereadPulls();
    const { repository, worktrees, base = null, facts } = getState();
    const stampOf = (worktree: Worktree): string => {
      const branch = branchOf(worktree);
      const parent = repository && parentOf(repository.gitConfig, branch);
      return [worktree.head, branch, parent, base?.name, base?.commit, base?.upstreamCommit].join();
    };
    const stamps = new Map(worktrees.map((worktree) => [worktree, stampOf(worktree)]));
    const stale = worktrees.filter(
      (each) => isForced || !facts.has(each.id) || this.compared.get(each.id) !== stamps.get(each),
    );
    if (stale.length === 0) return;
    for (const worktree of stale) this.compared.set(worktree.id, stamps.get(worktree) ?? '');
    // A worktree whose commits have changed again is skipped: a later update is already queued for it.
    const publish = async (ask: (due: Worktree[]) => Promise<WorktreeFacts[]>): Promise<void> => {
      const due = stale.filter((worktree) => this.compared.get(worktree.id) === stamps.get(worktree));
      for (const [at, found] of (await ask(due)).entries()) this.batch.add(due[at]?.id ?? '', found);
      this.batch.flush();
    };
    const count = async (due: Worktree[]): Promise<WorktreeFacts[]> => {
      const [times, divergences] = await Promise.all([
        this.history.lastActive(due),
        eachThatWorks(due, (some) => this.history.divergences(some, base)),
      ]);
      return due.map(({ id }, at) => ({ lastActive: times.get(id), divergence: divergences[at] ?? null }));
    };
    const judge = async (due: Worktree[]): Promise<WorktreeFacts[]> =>
      (await eachThatWorks(due, (some) => this.history.integrations(some, base))).map((integration) => ({
        integration,
      }));
    this.counting = this.counting
      .then(() => publish(count))
      .then(() => this.markLateChildren())
      .catch(debug);
    this.judging = Promise.all([this.counting, this.judging])
      .then(() => publish(judge))
      .catch(debug);
  }

  /** For every worktree, as a parent's commit changes nothing in its child. */
  private async markLateChildren(): Promise<void> {
    const behind = await this.history.behindParents();
    const workspace = currentWorkspace();
    for (const worktree of workspace.worktrees) {
      const { needsSync = false, hasChildToSync = false } = getState().facts.get(worktree.id) ?? {};
      const now = syncFacts(workspace, worktree, behind);
      if (now.needsSync !== needsSync || now.hasChildToSync !== hasChildToSync)
        this.batch.add(worktree.id, now);
    }
    this.batch.flush();
  }
}
