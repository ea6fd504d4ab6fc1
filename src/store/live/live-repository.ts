import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { debug } from '../../base/debug-log.ts';
import { explainError, isCancelled } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import type { ConfigRequest } from '../../config/sources.ts';
import { type Branches, readBranches } from '../../git/branches.ts';
import { listStashes } from '../../git/stashes.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { findDefaultBranch } from '../../operations/repository/default-branch.ts';
import { HistoryFacts } from '../../operations/repository/history-facts.ts';
import type { Repository } from '../../operations/repository/open-repository.ts';
import { sayError } from '../messages.ts';
import {
  currentWorkspace,
  reloadJobs,
  reloadMetadata,
  reloadPausedSync,
  setWorktrees,
} from '../repository.ts';
import { selectedWorktree } from '../selectors/worktree-rows.ts';
import type { AppState } from '../state.ts';
import { getState, setState, store } from '../store.ts';
import { reloadAgents, watchAgents } from './agent-watcher.ts';
import { watchConfig } from './config-watcher.ts';
import { FactBatch } from './fact-batch.ts';
import { type GitChange, watchGitFolder } from './git-watcher.ts';
import { HistoryReader } from './history-reader.ts';
import { pollLabels } from './label-poller.ts';
import { LogReader } from './log-reader.ts';
import { startPolling } from './poller.ts';
import { PreviewReader } from './preview-reader.ts';
import { ChecksReader, refreshPulls } from './pull-reader.ts';
import { RadarReader } from './radar-reader.ts';
import { pollSessions, refreshSessions } from './session-poller.ts';
import { remoteStamp, statusStamp } from './stamps.ts';
import { StatusReader } from './status-reader.ts';
import { TreeWatcher } from './tree-watcher.ts';

/** One git command touches several files; this gathers them into one refresh. */
const GATHER_MS = 30;
const LIST_POLL_MS = { watching: 30_000, notWatching: 2000 };
const STATUS_PATIENCE_MS = 1000;
const WATCH_AT_LATEST_MS = 2000;
const SELECTION_SETTLE_MS = 120;

/** Keeps the store in step with the repository until it is stopped. */
export class LiveRepository {
  private readonly repository: Repository;
  private readonly configRequest: ConfigRequest;
  private readonly stopper = new AbortController();
  private readonly batch = new FactBatch(this.stopper.signal);
  private readonly statuses = new StatusReader(this.batch, this.stopper.signal, () => this.rereadSoon());
  private readonly trees = new TreeWatcher(this.statuses, () => this.radar.scanSoon());
  private readonly facts: HistoryFacts;
  private readonly history: HistoryReader;
  readonly radar: RadarReader;
  private readonly logs: LogReader;
  private readonly checks = new ChecksReader(this.stopper.signal);
  private readonly previews = new PreviewReader(this.stopper.signal);
  private stamps = new Map<string, string>();
  private lastReread: Promise<void> = Promise.resolve();
  private rereadTimer: NodeJS.Timeout | undefined;
  private listPollTimer: NodeJS.Timeout | undefined;
  private selectionTimer: NodeJS.Timeout | undefined;
  private rereads = 0;
  private isRereadQueued = false;
  private isWatching = false;
  private isWatchBroken = false;

  constructor(repository: Repository, configRequest: ConfigRequest) {
    this.configRequest = configRequest;
    this.repository = repository;
    this.facts = new HistoryFacts(currentWorkspace, { signal: this.stopper.signal, yields: true });
    this.history = new HistoryReader(this.facts, this.batch);
    this.logs = new LogReader(repository.commonDir);
    this.radar = new RadarReader(repository.commonDir, this.facts, this.stopper.signal);
    setMaxListeners(0, this.stopper.signal);
  }

  /** Whether something that a key may act on is still being read. */
  get isBusy(): boolean {
    return (
      !this.isWatching ||
      this.isRereadQueued ||
      this.rereads > 0 ||
      this.statuses.queue.isBusy ||
      this.batch.isWaiting ||
      this.logs.request.isBusy ||
      this.previews.request.isBusy
    );
  }

  start(): void {
    const { signal } = this.stopper;
    signal.addEventListener(
      'abort',
      store.subscribe((state, previous) => this.follow(state, previous)),
    );
    this.statuses.queue.add(getState().worktrees.map(({ id }) => id));
    void this.reread(false, getState().worktrees);
    pollLabels(signal);
    // Setting up watches competes with the first statuses, which are what the user is waiting for.
    void Promise.race([this.statuses.firstPass, delay(WATCH_AT_LATEST_MS)]).then(() => this.watch());
    void this.statuses.firstPass.then(() => {
      this.isWatching = !signal.aborted;
      this.watchTrees();
    });
    void this.statuses.firstPass.then(() => this.history.settled).then(() => this.radar.start());
    startPolling(
      this.statuses,
      (id) => this.trees.isWatching(id),
      () => this.radar.scanSoon(),
      signal,
    );
  }

  /** Reads everything again. Resolves once the list is up to date; the rows' cells follow. */
  async refresh(): Promise<void> {
    void refreshSessions();
    await this.reread(true);
    this.statuses.queue.add(getState().worktrees.map(({ id }) => id));
  }

  /** After an operation: brings the list and the selected worktree up to date. The status of whatever else moved follows. */
  async refreshList(): Promise<void> {
    await this.reread();
    const selected = selectedWorktree(getState());
    if (selected) await Promise.race([this.readStatusNow(selected), delay(STATUS_PATIENCE_MS)]);
  }

  /** Resolves when the store has every worktree as it is now. */
  async catchUp(): Promise<void> {
    await this.reread();
    const ids = getState().worktrees.map(({ id }) => id);
    this.statuses.queue.add(
      ids.filter((id) => !this.trees.isCurrent(id)),
      true,
    );
    await this.history.settled;
    while (this.statuses.queue.isBusy) await delay(GATHER_MS);
  }

  /** Resolves when the log pane shows the commits that the list knows of. */
  async logRead(): Promise<void> {
    while (this.logs.request.isBusy) await delay(GATHER_MS / 3);
  }

  async readStatusNow(worktree: Worktree): Promise<void> {
    await this.statuses.read([worktree.id]);
  }

  refreshStatus(worktree: Worktree): void {
    this.statuses.queue.add([worktree.id]);
  }

  stop(): void {
    this.stopper.abort();
    for (const timer of [this.rereadTimer, this.listPollTimer, this.selectionTimer]) clearTimeout(timer);
    this.statuses.queue.clear();
    this.logs.stop();
    this.trees.follow([]);
    this.facts.save();
  }

  private watch(): void {
    if (this.stopper.signal.aborted) return;
    watchConfig(this.configRequest, this.stopper.signal).catch(debug);
    pollSessions(this.stopper.signal);
    watchAgents(this.stopper.signal).catch(debug);
    const { auto_fetch_prs, disable_pr } = currentWorkspace().config.settings;
    if (auto_fetch_prs && !disable_pr)
      refreshPulls(this.stopper.signal).then(() => this.reread(true), sayError);
    const onBroken = (): void => {
      this.isWatchBroken = true;
      warn('lwt cannot watch this repository for changes, so it checks every few seconds instead.');
      this.rereadSoon();
    };
    const onChange = ({ worktreeId, isIndexOnly, isAboutIgnoring }: GitChange): void => {
      if (!getState().config?.settings.auto_refresh) return;
      if (worktreeId) this.statuses.queue.add([worktreeId], true);
      if (isAboutIgnoring) this.statuses.queue.add(getState().worktrees.map(({ id }) => id));
      if (isIndexOnly) this.trees.doubtIgnored(worktreeId);
      else this.rereadSoon();
    };
    // Reading again when ready covers whatever happened while the watches were being set.
    const onReady = (): void => {
      this.rereadSoon();
      this.statuses.catchUp();
    };
    watchGitFolder(this.repository.commonDir, { onChange, onBroken, onReady }, this.stopper.signal).catch(
      onBroken,
    );
  }

  private watchTrees(): void {
    const { config, worktrees } = getState();
    const isWanted = config?.settings.auto_refresh && config.settings.refresh_interval > 0;
    if (this.isWatching) this.trees.follow(isWanted ? worktrees : []);
  }

  private rereadSoon(): void {
    if (this.isRereadQueued || !getState().config?.settings.auto_refresh) return;
    this.isRereadQueued = true;
    this.rereadTimer = setTimeout(async () => {
      await this.lastReread;
      this.isRereadQueued = false;
      await this.reread();
    }, GATHER_MS);
  }

  /** One at a time, so that an older answer never lands on a newer one. */
  private reread(isForced = false, justListed?: Worktree[]): Promise<void> {
    this.rereads++;
    this.lastReread = this.lastReread.then(async () => {
      const { signal } = this.stopper;
      try {
        const [worktrees, branches, stashes] = await Promise.all([
          justListed ?? listWorktrees(this.repository),
          readBranches(this.repository),
          listStashes(this.repository),
        ]);
        if (signal.aborted) return;
        this.publish(worktrees, branches);
        if (!isDeepStrictEqual(stashes, getState().stashes)) setState({ stashes });
        this.history.update(isForced);
      } catch (error) {
        debug(error);
        if (!isCancelled(error)) warn(`Cannot read the repository: ${explainError(error).message}`);
      }
      this.rereads--;
      clearTimeout(this.listPollTimer);
      const interval = this.isWatchBroken ? LIST_POLL_MS.notWatching : LIST_POLL_MS.watching;
      if (!signal.aborted) this.listPollTimer = setTimeout(() => this.rereadSoon(), interval);
    });
    return this.lastReread;
  }

  private publish(worktrees: Worktree[], branches: Branches): void {
    const base = findDefaultBranch(currentWorkspace().repository, branches);
    const isFirst = getState().base === undefined;
    const known = new Set(getState().worktrees.map(({ id }) => id));
    this.logs.remoteStamp = remoteStamp(branches);
    setWorktrees(worktrees);
    reloadMetadata();
    reloadPausedSync();
    reloadJobs();
    reloadAgents();
    if (!isDeepStrictEqual(base, getState().base)) setState({ base });
    const stamps = new Map(worktrees.map((worktree) => [worktree.id, statusStamp(worktree, branches)]));
    const isStale = (id: string): boolean =>
      isFirst ? !known.has(id) : stamps.get(id) !== this.stamps.get(id);
    this.statuses.queue.add([...new Set([...known, ...stamps.keys()])].filter(isStale), !isFirst);
    this.stamps = stamps;
    this.logs.follow(getState());
  }

  private follow(state: AppState, previous: AppState): void {
    if (state.worktrees !== previous.worktrees || state.config !== previous.config) this.watchTrees();
    // Stack parents are in git's config, which has been read again.
    if (state.repository !== previous.repository) this.history.update(false);
    this.logs.follow(getState());
    this.previews.follow(getState());
    this.checks.follow(getState());
    const selected = selectedWorktree(state);
    if (!selected || selected.id === selectedWorktree(previous)?.id || this.trees.isCurrent(selected.id))
      return;
    clearTimeout(this.selectionTimer);
    this.selectionTimer = setTimeout(() => this.refreshStatus(selected), SELECTION_SETTLE_MS);
  }
}
