import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { parseStatus, readStatusOutput } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { GIT_PROCESS_LIMIT } from '../../operations/survey.ts';
import { sayError } from '../messages.ts';
import { selectedWorktree } from '../selectors/worktree-rows.ts';
import { getState } from '../store.ts';
import { attentionRanking } from './attention.ts';
import type { FactBatch } from './fact-batch.ts';
import { WorkQueue } from './work-queue.ts';

export interface Reading {
  at: number;
  tookMs: number;
  /** When its status last differed from the one before. */
  changedAt: number;
  output?: Buffer;
  problem?: string;
}

const OVERDUE_MS = 4000;
const TIMEOUT_MS = 60_000;

/** Keeps each worktree's status in the store. */
export class StatusReader {
  readonly queue: WorkQueue;
  readonly readings = new Map<string, Reading>();
  private readonly batch: FactBatch;
  private readonly signal: AbortSignal;
  private readonly onVanished: () => void;

  constructor(batch: FactBatch, signal: AbortSignal, onVanished: () => void) {
    this.batch = batch;
    this.signal = signal;
    this.onVanished = onVanished;
    this.queue = new WorkQueue({
      limit: GIT_PROCESS_LIMIT,
      ranking: attentionRanking,
      work: (id) => this.read(id),
    });
  }

  private async read(id: string): Promise<void> {
    const worktree = getState().worktrees.find((candidate) => candidate.id === id);
    if (!worktree || worktree.isMissing) {
      this.readings.delete(id);
      if (worktree) this.batch.add(id, { status: undefined, problem: undefined });
      return;
    }
    const previous = this.readings.get(id);
    const reading: Reading = { ...previous, at: Date.now(), tookMs: 0, changedAt: previous?.changedAt ?? 0 };
    const overdue = setTimeout(() => {
      this.fail(worktree, reading, new LwtError('unresponsive', 'git status is not answering'));
    }, OVERDUE_MS);
    try {
      this.succeed(
        id,
        reading,
        await readStatusOutput(worktree.path, { signal: this.signal, timeoutMs: TIMEOUT_MS }),
      );
    } catch (error) {
      if (explainError(error).code === 'not_found') this.onVanished();
      else if (!isCancelled(error)) this.fail(worktree, reading, explainError(error));
    }
    clearTimeout(overdue);
    this.readings.set(id, { ...reading, tookMs: Date.now() - reading.at });
    if (id === selectedWorktree(getState())?.id) this.batch.flush();
  }

  private succeed(id: string, reading: Reading, output: Buffer): void {
    if (reading.output?.equals(output) && getState().facts.get(id)?.status) return;
    if (reading.output) reading.changedAt = Date.now();
    Object.assign(reading, { output, problem: undefined });
    this.batch.add(id, { status: parseStatus(output), problem: undefined });
  }

  private fail(worktree: Worktree, reading: Reading, problem: LwtError): void {
    if (reading.problem === problem.message) return;
    Object.assign(reading, { output: undefined, problem: problem.message });
    this.batch.add(worktree.id, { status: undefined, problem });
    if (problem.details) sayError(new LwtError('failed', `${worktree.label}: ${problem.message}`, problem));
  }
}
