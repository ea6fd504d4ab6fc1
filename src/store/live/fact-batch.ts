import type { WorktreeFacts } from '../../operations/worktrees/survey.ts';
import { mergeFacts } from '../repository.ts';

const BATCH_MS = 100;

/** Gathers answers as git gives them, so that fifty answers cost a few frames and not fifty. */
export class FactBatch {
  private pending = new Map<string, WorktreeFacts>();
  private timer: NodeJS.Timeout | undefined;
  private readonly signal: AbortSignal;

  constructor(signal: AbortSignal) {
    this.signal = signal;
  }

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  add(id: string, facts: WorktreeFacts): void {
    this.pending.set(id, { ...this.pending.get(id), ...facts });
    this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { pending } = this;
    this.pending = new Map();
    if (pending.size > 0 && !this.signal.aborted) mergeFacts(pending);
  }
}
