import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { GitTooOld } from '../../git/merge-in-memory.ts';
import { Radar, type Scan } from '../../operations/radar/radar.ts';
import { allWorktreeRows } from '../selectors/worktree-rows.ts';
import { getState, setState, store } from '../store.ts';

const SETTLE_MS = 500;
/** A further edit to a modified file changes no status, so the files' times are looked at now and then. */
const RECHECK_MS = 10_000;
/** After a scan the radar rests this many times as long as the scan took. */
const REST_FACTOR = 4;

/** Keeps the conflict marks current, one git process at a time, behind everything else. */
export class RadarReader {
  private readonly commonDir: string;
  private readonly signal: AbortSignal;
  private engine: Radar | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isScanning = false;
  private isStale = true;
  private restsUntil = 0;

  constructor(commonDir: string, signal: AbortSignal) {
    this.commonDir = commonDir;
    this.signal = signal;
  }

  get radar(): Radar {
    this.engine ??= new Radar(this.commonDir);
    return this.engine;
  }

  start(): void {
    const unsubscribe = store.subscribe((state, previous) => {
      if (
        state.facts === previous.facts &&
        state.base === previous.base &&
        state.worktrees === previous.worktrees
      )
        return;
      if (!this.isStale && !this.isScanning) this.schedule(SETTLE_MS);
      this.isStale = true;
    });
    this.signal.addEventListener('abort', () => {
      unsubscribe();
      clearTimeout(this.timer);
      this.engine?.save();
    });
    this.schedule(0);
  }

  async scan(concurrency: number): Promise<Scan> {
    const state = getState();
    const scan = await this.radar.scan(
      allWorktreeRows(state).toSorted((a, b) => (a.key < b.key ? -1 : 1)),
      state.base ?? null,
      concurrency,
      this.signal,
    );
    const rivals: Record<string, string[]> = Object.create(null);
    for (const {
      sides: [a, b],
    } of scan.collisions.filter(({ conflicts }) => conflicts.length > 0)) {
      rivals[a.id] = [...(rivals[a.id] ?? []), b.name];
      rivals[b.id] = [...(rivals[b.id] ?? []), a.name];
    }
    if (!this.signal.aborted && !isDeepStrictEqual(rivals, getState().rivals)) setState({ rivals });
    return scan;
  }

  private schedule(afterMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => void this.scanInBackground(),
      Math.max(afterMs, this.restsUntil - Date.now()),
    );
  }

  private async scanInBackground(): Promise<void> {
    const startedAt = Date.now();
    const { config, isAway } = getState();
    [this.isScanning, this.isStale] = [true, false];
    try {
      if (config?.settings.conflict_radar && !isAway) await this.scan(1);
    } catch (error) {
      debug(error);
      if (error instanceof GitTooOld) return;
    }
    this.isScanning = false;
    const took = Date.now() - startedAt;
    this.restsUntil = Date.now() + took * REST_FACTOR;
    if (!this.signal.aborted)
      this.schedule(this.isStale ? SETTLE_MS : Math.max(RECHECK_MS, Math.min(60_000, took * 100)));
  }
}
