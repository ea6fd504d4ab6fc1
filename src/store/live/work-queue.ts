import { debug } from '../../base/debug-log.ts';
import { attentionRanking, holdBackMs, URGENT } from './attention.ts';

interface WorkQueueOptions {
  /** How many jobs run at once. */
  limit: number;
  work: (keys: string[]) => Promise<unknown>;

  /** Which of the waiting keys, best first, make up the next job. One, unless given. */
  take?: (waiting: string[]) => string[];
  onIdle?: () => void;
}

/** A job this slow is probably stuck, and stops counting against the limit. */
const STUCK_AFTER_MS = 2000;

/** Works on worktree ids, nearest to the selection first, and on each at most once at a time. A key asked for again while it runs is run once more. */
export class WorkQueue {
  private readonly options: WorkQueueOptions;
  private readonly waiting = new Set<string>();
  private readonly urgent = new Set<string>();
  private readonly running = new Set<string>();
  private readonly countedJobs = new Set<string[]>();
  private isStartScheduled = false;
  private retryTimer: NodeJS.Timeout | undefined;

  constructor(options: WorkQueueOptions) {
    this.options = options;
  }

  get isBusy(): boolean {
    return this.countedJobs.size > 0 || this.ready().length > 0;
  }

  has(key: string): boolean {
    return this.waiting.has(key) || this.running.has(key);
  }

  /** What `isUrgent` is known to have changed. It goes first, and does not wait for a pause in typing. */
  add(keys: readonly string[], isUrgent = false): void {
    for (const key of keys) this.waiting.add(key);
    for (const key of isUrgent ? keys : []) this.urgent.add(key);
    this.startNext();
  }

  clear(): void {
    this.waiting.clear();
  }

  private ready(): string[] {
    return [...this.waiting].filter((key) => !this.running.has(key));
  }

  /** One job per turn of the event loop: starting a process blocks it, and a key may be waiting. */
  private startNext(): void {
    if (this.isStartScheduled || this.countedJobs.size >= this.options.limit || this.waiting.size === 0)
      return;
    this.isStartScheduled = true;
    setImmediate(() => {
      this.isStartScheduled = false;
      const attention = attentionRanking();
      const rank = (key: string): number => (this.urgent.has(key) ? URGENT : attention(key));
      const ready = this.ready().sort((a, b) => rank(a) - rank(b));
      if (ready[0] === undefined) return;
      const waitMs = holdBackMs(rank(ready[0]));
      clearTimeout(this.retryTimer);
      if (waitMs > 0) {
        this.retryTimer = setTimeout(() => this.startNext(), waitMs);
        return;
      }
      void this.run(this.options.take?.(ready) ?? ready.slice(0, 1));
      this.startNext();
    });
  }

  private async run(job: string[]): Promise<void> {
    for (const key of job) this.waiting.delete(key);
    for (const key of job) this.urgent.delete(key);
    for (const key of job) this.running.add(key);
    this.countedJobs.add(job);
    const giveUpPlace = (): void => {
      this.countedJobs.delete(job);
      this.startNext();
      if (!this.isBusy) this.options.onIdle?.();
    };
    const timer = setTimeout(giveUpPlace, STUCK_AFTER_MS);
    await this.options.work(job).catch(debug);
    clearTimeout(timer);
    for (const key of job) this.running.delete(key);
    giveUpPlace();
  }
}
