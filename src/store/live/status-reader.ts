import { statSync } from 'node:fs';
import { join } from 'node:path';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { isSameAt } from '../../git/same-status.ts';
import { parseStatus, type WorktreeStatus } from '../../git/status.ts';
import { readStatusOutputs, statusBatchSize } from '../../git/status-batch.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { GIT_PROCESS_LIMIT } from '../../operations/worktrees/survey.ts';
import { sayError } from '../messages.ts';
import { selectedWorktree } from '../selectors/worktree-rows.ts';
import { getState } from '../store.ts';
import type { FactBatch } from './fact-batch.ts';
import { WorkQueue } from './work-queue.ts';

export interface Reading {
  at: number;
  tookMs: number;
  /** When its status last differed from the one before. */
  changedAt: number;
  serial: number;
  output?: Buffer;
  status?: WorktreeStatus;
  problem?: string;
}

const CLOCK_SLACK_MS = 20;
const OVERDUE_MS = 4000;
const TIMEOUT_MS = 60_000;

/** Keeps each worktree's status in the store. */
export class StatusReader {
  readonly queue: WorkQueue;
  readonly readings = new Map<string, Reading>();
  private readonly serials = new Map<string, number>();
  private readonly batch: FactBatch;
  private readonly signal: AbortSignal;
  private readonly onVanished: () => void;
  private noteIdle = (): void => undefined;
  /** Resolves the first time that nothing is left to read. */
  readonly firstPass: Promise<void> = new Promise((resolve) => {
    this.noteIdle = resolve;
  });

  constructor(batch: FactBatch, signal: AbortSignal, onVanished: () => void) {
    this.batch = batch;
    this.signal = signal;
    this.onVanished = onVanished;
    this.queue = new WorkQueue({
      limit: GIT_PROCESS_LIMIT,
      take: (waiting) => this.nextJob(waiting),
      work: (ids) => this.read(ids),
      onIdle: () => {
        batch.flush();
        this.noteIdle();
      },
    });
  }

  /** Reads again the worktrees whose index was written after they were last read. */
  catchUp(): void {
    const isBehind = ({ id, adminDir }: Worktree): boolean =>
      (statSync(join(adminDir, 'index'), { throwIfNoEntry: false })?.mtimeMs ?? 0) >=
      (this.readings.get(id)?.at ?? Number.POSITIVE_INFINITY) - CLOCK_SLACK_MS;
    this.queue.add(
      getState()
        .worktrees.filter(isBehind)
        .map(({ id }) => id),
    );
  }

  /** `paths` are all that has been touched there, if that is known. Most saves are to files that are listed already. */
  async noteEdits(id: string, root: string, paths: string[] | undefined): Promise<void> {
    const { status, serial } = this.readings.get(id) ?? {};
    const isSettled = status && serial === this.serials.get(id) && !this.queue.has(id);
    const options = { signal: this.signal, timeoutMs: OVERDUE_MS, yields: true };
    const isSame = paths && isSettled && (await isSameAt(root, paths, status, options).catch(() => false));
    if (!isSame) this.queue.add([id], true);
  }

  /** The selected worktree goes alone, to be quick, and so does one that has failed, not to hold up others. */
  private nextJob(waiting: string[]): string[] {
    const selected = selectedWorktree(getState());
    const goesAlone = (id: string): boolean => id === selected?.id || Boolean(this.readings.get(id)?.problem);
    if (!selected || goesAlone(waiting[0] ?? '')) return waiting.slice(0, 1);
    return waiting
      .filter((id) => !goesAlone(id))
      .slice(0, statusBatchSize(selected, waiting.length, getState().worktrees.length));
  }

  /** Ahead of the queue, for a caller that needs the answer before the next key. */
  read(ids: string[]): Promise<unknown> {
    const present = getState().worktrees.filter(({ id, isMissing }) => ids.includes(id) && !isMissing);
    for (const id of ids.filter((wanted) => !present.some((worktree) => worktree.id === wanted))) {
      this.readings.delete(id);
      this.batch.add(id, { status: undefined, problem: undefined });
    }
    const outputs = readStatusOutputs(present, { signal: this.signal, timeoutMs: TIMEOUT_MS, yields: true });
    return Promise.all(
      outputs.map((output, index) => this.record(present[index] as Worktree, output, ids.length)),
    );
  }

  private async record(worktree: Worktree, output: Promise<Buffer>, jobSize: number): Promise<void> {
    const { id } = worktree;
    const previous = this.readings.get(id);
    const serial = (this.serials.get(id) ?? 0) + 1;
    this.serials.set(id, serial);
    const reading: Reading = {
      ...previous,
      serial,
      at: Date.now(),
      tookMs: 0,
      changedAt: previous?.changedAt ?? 0,
    };
    const overdue = setTimeout(() => {
      this.fail(worktree, reading, new LwtError('unresponsive', 'git status is not answering'));
    }, OVERDUE_MS);
    try {
      const answer = await output;
      // A newer `git status` has been started for this worktree. Its answer replaces this one.
      if (this.serials.get(id) !== serial) return clearTimeout(overdue);
      this.succeed(id, reading, answer);
    } catch (error) {
      if (explainError(error).code === 'not_found') this.onVanished();
      else if (!isCancelled(error)) this.fail(worktree, reading, explainError(error));
    }
    clearTimeout(overdue);
    this.readings.set(id, { ...reading, tookMs: (Date.now() - reading.at) / jobSize });
    if (id === selectedWorktree(getState())?.id) this.batch.flush();
  }

  private succeed(id: string, reading: Reading, output: Buffer): void {
    if (reading.output?.equals(output) && getState().facts.get(id)?.status) return;
    if (reading.output) reading.changedAt = Date.now();
    Object.assign(reading, { output, status: parseStatus(output), problem: undefined });
    this.batch.add(id, { status: reading.status, problem: undefined });
  }

  private fail(worktree: Worktree, reading: Reading, problem: LwtError): void {
    if (reading.problem === problem.message) return;
    Object.assign(reading, { output: undefined, status: undefined, problem: problem.message });
    this.batch.add(worktree.id, { status: undefined, problem });
    if (problem.details) sayError(new LwtError('failed', `${worktree.label}: ${problem.message}`, problem));
  }
}
