import { debug } from '../../base/debug-log.ts';

interface WorkQueueOptions {
  limit: number;
  work: (key: string) => Promise<void>;
  /** Asked each time a place is free, so that it follows the selection. Lowest goes first. */
  ranking: () => (key: string) => number;
}

/** A job this slow is probably stuck, and stops counting against the limit. */
const STUCK_AFTER_MS = 2000;

/** Runs at most one job per key at a time. A key asked for again while it runs is run once more. */
export class WorkQueue {
  private readonly options: WorkQueueOptions;
  private readonly waiting = new Set<string>();
  private readonly running = new Set<string>();
  private readonly counted = new Set<string>();

  constructor(options: WorkQueueOptions) {
    this.options = options;
  }

  get isBusy(): boolean {
    return this.counted.size > 0;
  }

  has(key: string): boolean {
    return this.waiting.has(key) || this.running.has(key);
  }

  add(keys: Iterable<string>): void {
    for (const key of keys) this.waiting.add(key);
    this.startNext();
  }

  clear(): void {
    this.waiting.clear();
  }

  private startNext(): void {
    if (this.counted.size >= this.options.limit || this.waiting.size === 0) return;
    const rank = this.options.ranking();
    const ready = [...this.waiting].filter((key) => !this.running.has(key)).sort((a, b) => rank(a) - rank(b));
    for (const key of ready.slice(0, this.options.limit - this.counted.size)) void this.run(key);
  }

  private async run(key: string): Promise<void> {
    this.waiting.delete(key);
    this.running.add(key);
    this.counted.add(key);
    const giveUpPlace = (): void => {
      this.counted.delete(key);
      this.startNext();
    };
    const timer = setTimeout(giveUpPlace, STUCK_AFTER_MS);
    await this.options.work(key).catch(debug);
    clearTimeout(timer);
    this.running.delete(key);
    giveUpPlace();
  }
}
