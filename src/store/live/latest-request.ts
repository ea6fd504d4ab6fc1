import { SETTLE_MS } from './attention.ts';

/** Work for whatever is selected: only the latest request runs, and only once the selection has settled. */
export class LatestRequest {
  private current:
    | { key: string; stopper: AbortController; timer: NodeJS.Timeout; isDone: boolean }
    | undefined;

  get isBusy(): boolean {
    return this.current?.isDone === false;
  }

  isFor(key: string): boolean {
    return this.current?.key === key;
  }

  /** Does nothing if the request for `key` has been made already. */
  start(key: string, work: (signal: AbortSignal) => Promise<void>, delayMs = SETTLE_MS): void {
    if (this.isFor(key)) return;
    this.cancel();
    const stopper = new AbortController();
    const run = (): void => void work(stopper.signal).finally(() => (request.isDone = true));
    const request = { key, stopper, timer: setTimeout(run, delayMs), isDone: false };
    this.current = request;
  }

  cancel(): void {
    clearTimeout(this.current?.timer);
    this.current?.stopper.abort();
    this.current = undefined;
  }
}
