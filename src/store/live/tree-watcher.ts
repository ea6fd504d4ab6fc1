import { debug } from '../../base/debug-log.ts';
import { innermostWorktree, type Worktree } from '../../git/worktrees.ts';
import { isOnRemoteDisk, watchAllowance } from '../../system/watch-limits.ts';
import { getState } from '../store.ts';
import { FolderWatch, type WatchContext } from './folder-watch.ts';
import type { StatusReader } from './status-reader.ts';
import { WorkQueue } from './work-queue.ts';

interface Watched {
  path: string;
  watch: FolderWatch;
  state: 'starting' | 'watching' | 'polled';
  timer?: NodeJS.Timeout;
  lookedAt: number;
  /** How many status reads in a row have each come soon after the last. The pause grows with it. */
  streak: number;
}

/** A save is several events. */
const GATHER_MS = 25;
/** The pause between looks at a worktree that keeps changing doubles up to this, which still shows an edit in a second. */
const PAUSE_MS = { first: 50, longest: 700 };
const QUIET_AFTER_MS = 500;
/** Together, busy worktrees keep git running for a fifth of the time at most. */
const REST_FACTOR = 5;

/** Has a worktree's status read again when a file in it changes. Where that cannot be done, the poller takes over. */
export class TreeWatcher {
  private readonly statuses: StatusReader;
  private readonly onEdit: () => void;
  private readonly watched = new Map<string, Watched>();
  private readonly waiting = new Set<Watched>();
  private readonly starts = new WorkQueue({
    limit: 1,
    onIdle: () => this.readStarted(),
    work: ([id = '']) => this.update(id),
  });
  private readonly updates = new WorkQueue({ limit: 2, work: ([id = '']) => this.update(id) });
  private readonly started = new Set<string>();
  private context: WatchContext | undefined;

  constructor(statuses: StatusReader, onEdit: () => void) {
    this.statuses = statuses;
    this.onEdit = onEdit;
  }

  isWatching(id: string): boolean {
    return this.watched.get(id)?.state === 'watching';
  }

  /** It is watched, and every event so far has led to a status request. */
  isCurrent(id: string): boolean {
    return (
      this.isWatching(id) && !this.watched.get(id)?.timer && !this.updates.has(id) && !this.started.has(id)
    );
  }

  doubtIgnored(id: string | undefined): void {
    for (const [each, { watch }] of this.watched) if (id === undefined || each === id) watch.doubtIgnored();
  }

  /** Watches these worktrees and no others. */
  follow(worktrees: readonly Worktree[]): void {
    const wanted = new Map(worktrees.filter(({ isMissing }) => !isMissing).map(({ id, path }) => [id, path]));
    for (const [id, each] of this.watched) {
      if (wanted.get(id) === each.path) continue;
      clearTimeout(each.timer);
      each.watch.close();
      this.waiting.delete(each);
      this.watched.delete(id);
    }
    for (const [id, path] of wanted) {
      if (this.watched.has(id)) continue;
      this.context ??= {
        allowance: watchAllowance(),
        isWorktree: (folder) => innermostWorktree(getState().worktrees, folder)?.path === folder,
      };
      const watch = new FolderWatch(path, this.context, () => this.lookSoon(id));
      this.watched.set(id, { path, watch, state: 'starting', lookedAt: 0, streak: 0 });
      this.starts.add([id]);
    }
  }

  private lookSoon(id: string): void {
    const each = this.watched.get(id);
    if (!each || each.timer) return;
    const quietMs = Date.now() - each.lookedAt;
    each.streak = quietMs > QUIET_AFTER_MS ? 0 : each.streak + 1;
    const restMs = (this.statuses.readings.get(id)?.tookMs ?? 0) * REST_FACTOR * this.waiting.add(each).size;
    const pauseMs = each.streak
      ? Math.max(restMs, Math.min(PAUSE_MS.longest, PAUSE_MS.first * 2 ** each.streak))
      : 0;
    const look = (): void => {
      Object.assign(each, { timer: undefined, lookedAt: Date.now() });
      this.waiting.delete(each);
      (each.state === 'starting' ? this.starts : this.updates).add([id], true);
    };
    each.timer = setTimeout(look, Math.max(GATHER_MS, pauseMs - quietMs));
  }

  /** The status is read after the watches are set, so that no change falls between the two. */
  private async update(id: string): Promise<void> {
    const each = this.watched.get(id);
    if (!each || each.state === 'polled') return;
    const isStarting = each.state === 'starting';
    const touched = each.watch.takeTouched();
    try {
      if (isStarting && (await isOnRemoteDisk(each.path)))
        throw new Error(`${each.path} is on a network disk`);
      await each.watch.update();
      each.state = 'watching';
    } catch (error) {
      debug(error);
      each.watch.close();
      each.state = 'polled';
    }
    if (isStarting) this.started.add(id);
    else await this.statuses.noteEdits(id, each.path, each.state === 'watching' ? touched : undefined);
    this.onEdit();
  }

  /** Together, so that git gets them in batches. */
  private readStarted(): void {
    this.statuses.queue.add([...this.started]);
    this.started.clear();
  }
}
