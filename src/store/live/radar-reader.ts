import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { explainError, isCancelled } from '../../base/errors.ts';
import { hunkLines } from '../../format/conflict-hunks.ts';
import { GitTooOld } from '../../git/merge-in-memory.ts';
import { Radar } from '../../operations/radar/radar.ts';
import { rivalsIn, type Scan } from '../../operations/radar/scan.ts';
import type { HistoryFacts } from '../../operations/repository/history-facts.ts';
import { type Line, MUTED, span, wrap } from '../../terminal/line.ts';
import { topDialogOf } from '../dialogs.ts';
import { listView } from '../selectors/list-view.ts';
import { radarChoice } from '../selectors/radar-rows.ts';
import { allWorktreeRows } from '../selectors/worktree-rows.ts';
import type { AppState } from '../state.ts';
import { getState, setState, store } from '../store.ts';
import { typingPauseMs } from './attention.ts';
import { LatestRequest } from './latest-request.ts';

const SETTLE_MS = 150;
/** After a scan the radar rests this many times as long as the scan took, so that busy agents cannot keep it running. */
const REST = { factor: 14, mostMs: 10_000 };
const NO_SCAN = { trunk: undefined, scanned: [], sides: [], collisions: [] };
const NO_HUNKS =
  'It cannot be merged line by line: it is binary, or one side has deleted, renamed or replaced it.';

/** Keeps the conflict marks current, behind everything else, and the hunks of the radar's selected row. */
export class RadarReader {
  private readonly commonDir: string;
  private readonly history: HistoryFacts;
  private readonly signal: AbortSignal;
  private readonly hunks = new LatestRequest();
  private engine: Radar | undefined;
  private timer: NodeJS.Timeout | undefined;
  private lastScan: Promise<unknown> = Promise.resolve();
  private shownSubject = '';
  private isStarted = false;
  private restsUntil = 0;

  constructor(commonDir: string, history: HistoryFacts, signal: AbortSignal) {
    this.commonDir = commonDir;
    this.history = history;
    this.signal = signal;
    const unsubscribe = store.subscribe((state, previous) => {
      if (
        (['facts', 'base', 'worktrees', 'config', 'isAway'] as const).some(
          (part) => state[part] !== previous[part],
        )
      )
        this.scanSoon();
      this.followSelection(getState());
    });
    signal.addEventListener('abort', () => {
      unsubscribe();
      clearTimeout(this.timer);
      this.hunks.cancel();
      this.engine?.save();
    });
  }

  start(): void {
    this.isStarted = true;
    this.scanSoon();
  }

  /** Also for a further edit to a modified file, which changes no status. */
  scanSoon(): void {
    if (!this.isStarted || this.signal.aborted) return;
    this.timer ??= setTimeout(() => void this.scanInBackground(), SETTLE_MS);
  }

  scan(onProgress?: (step: string) => void): Promise<void> {
    const scanning = this.lastScan.then(async () => {
      const state = getState();
      const reports = allWorktreeRows(state).toSorted((a, b) => (a.key < b.key ? -1 : 1));
      const ignored = state.config?.settings.conflict_radar_ignore ?? [];
      this.publish(await this.radar.scan(reports, state.base ?? null, { ignored, onProgress }));
    });
    this.lastScan = scanning.catch(() => undefined);
    return scanning;
  }

  private get radar(): Radar {
    this.engine ??= new Radar(this.commonDir, this.history);
    return this.engine;
  }

  private publish(scan: Scan): void {
    const before = getState();
    const identity = (each: Scan | undefined): unknown =>
      each && [
        each.trunk?.key,
        each.sides.map(({ key, name }) => key + name),
        each.gaps,
        each.collisions.map(({ conflicts, overlaps }) => [conflicts, overlaps]),
      ];
    if (this.signal.aborted || isDeepStrictEqual(identity(scan), identity(before.scan))) return;
    const rivals = rivalsIn(scan.collisions);
    setState({ scan, rivals: isDeepStrictEqual(rivals, before.rivals) ? before.rivals : rivals });
    // For `lwt list`, which shows what is known.
    this.radar.save();
  }

  private async scanInBackground(): Promise<void> {
    await this.lastScan;
    const waitMs = Math.max(this.restsUntil - Date.now(), typingPauseMs());
    this.timer =
      waitMs > 0 && !this.signal.aborted ? setTimeout(() => void this.scanInBackground(), waitMs) : undefined;
    const state = getState();
    const isWanted = state.config?.settings.conflict_radar || topDialogOf(state, 'radar');
    // With the radar off the marks would go stale, so they are removed.
    if (!isWanted && state.scan && state.tasks.length === 0) setState({ scan: undefined, rivals: new Map() });
    if (this.timer || !isWanted || state.isAway || this.signal.aborted) return;
    const startedAt = Date.now();
    const scanning = this.scan().catch((error: unknown) => {
      debug(error);
      if (error instanceof GitTooOld) this.isStarted = false;
      else if (!isCancelled(error))
        this.publish({ ...NO_SCAN, gaps: [`The radar failed: ${explainError(error).message}`] });
    });
    // The pause is set inside `lastScan`, so that a scan which waits for this one sees it.
    this.lastScan = scanning.then(() => {
      // The first scan merges every worktree, so its time is no guide to that of the next.
      const tookMs = state.scan ? Date.now() - startedAt : 0;
      this.restsUntil = Date.now() + Math.min(REST.mostMs, tookMs * REST.factor);
    });
  }

  private followSelection(state: AppState): void {
    const dialog = topDialogOf(state, 'radar');
    const { file, collision } = (dialog && radarChoice(state, dialog)) ?? {};
    const { scan } = state;
    if (!scan || !collision || file?.kind !== 'conflicts') {
      this.hunks.cancel();
      return;
    }
    const subject = [file.path, ...collision.sides.map(({ id }) => id)].join('\0');
    const key = [
      subject,
      scan.trunk?.key,
      ...scan.sides
        .filter(({ id }) => collision.sides.some((side) => side.id === id))
        .map((side) => side.key),
    ].join('\0');
    if (this.hunks.isFor(key)) return;
    const show = (lines: Line[]): void =>
      setState({ hunks: lines.map((line, at) => ({ key: String(at), text: '', line })) });
    this.hunks.start(key, async (signal) => {
      const lines = await this.radar.mergedFile(scan, collision, file.path).then(
        (merged) => hunkLines(merged ?? ''),
        (error: unknown): Line[] => [[span(explainError(error).message, { color: 'error' })]],
      );
      if (!signal.aborted)
        show(
          lines.length > 0
            ? lines
            : wrap([span(NO_HUNKS, MUTED)], listView(getState(), 'hunks').area.width - 2),
        );
    });
    if (subject === this.shownSubject) return;
    this.shownSubject = subject;
    // The previous row's hunks are cleared, so that they do not show under the new title.
    const { hunks: _scrolled, ...lists } = state.lists;
    setState({ hunks: [], lists });
  }
}
