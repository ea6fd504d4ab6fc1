import { explainError, isCancelled } from '../../base/errors.ts';
import { commitsMissingFrom, readLogPage } from '../../git/log.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { listState, matcherFor } from '../lists.ts';
import { setLog } from '../logs.ts';
import { jumpToMatch } from '../navigation.ts';
import { listView } from '../selectors/list-view.ts';
import { selectedLog } from '../selectors/log-rows.ts';
import { selectedWorktree } from '../selectors/worktree-rows.ts';
import type { AppState, Log } from '../state.ts';
import { getState } from '../store.ts';
import { LatestRequest } from './latest-request.ts';

const FIRST_PAGE = 100;
const LARGEST_PAGE = 10_000;

/** Loads the selected worktree's log, a page at a time as the user nears its end. */
export class LogReader {
  /** Stands for the tips of all remote branches; empty when there are none. */
  remoteStamp = '';
  private readonly place: { commonDir: string };
  readonly request = new LatestRequest();

  constructor(commonDir: string) {
    this.place = { commonDir };
  }

  /** Starts whatever the screen now needs, and cancels what it no longer does. */
  follow(state: AppState): void {
    const worktree = selectedWorktree(state);
    if (!worktree || state.base === undefined) return;
    const log = selectedLog(state);
    const stamp = [worktree.head, state.base?.commit, state.base?.upstreamCommit, this.remoteStamp].join();
    const extended = log?.stamp === stamp ? log : undefined;
    const key = `${worktree.id} ${stamp} ${extended?.commits.length}`;
    if (extended && !this.request.isFor(key) && !needsMore(state, extended)) this.request.cancel();
    else
      this.request.start(
        key,
        (signal) => this.load(worktree, stamp, extended, signal),
        log || state.logs.size === 0 ? 0 : undefined,
      );
  }

  stop(): void {
    this.request.cancel();
  }

  private async load(
    { id, head }: Worktree,
    stamp: string,
    extended: Log | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const empty: Log = { stamp, commits: [], isComplete: true, unpushed: new Set(), unmerged: new Set() };
    if (!head) return setLog(id, empty);
    const { base, logs } = getState();
    const earlier = extended?.commits ?? [];
    const shown = logs.get(id)?.commits.length ?? 0;
    const count = extended ? Math.min(LARGEST_PAGE, earlier.length * 2) : Math.max(FIRST_PAGE, shown);
    const missingFrom = async (excluded: string[]): Promise<Set<string>> => {
      if (excluded.length === 0 || excluded.includes(head)) return new Set();
      return new Set(
        await commitsMissingFrom(this.place, head, excluded, earlier.length + count, { signal }),
      );
    };
    try {
      const [page, unpushed, unmerged] = await Promise.all([
        readLogPage(this.place, head, { skip: earlier.length, count }, { signal }),
        missingFrom(this.remoteStamp ? ['--remotes'] : []),
        missingFrom(base ? [base.commit, base.upstreamCommit ?? base.commit] : []),
      ]);
      const wasSearching = isStillSearching(getState());
      setLog(id, {
        stamp,
        commits: [...earlier, ...page],
        isComplete: page.length < count,
        unpushed,
        unmerged,
      });
      if (extended && wasSearching) jumpToMatch('log', 0);
    } catch (error) {
      if (!isCancelled(error)) setLog(id, { ...empty, commits: earlier, problem: explainError(error) });
    }
  }
}

function needsMore(state: AppState, log: Log): boolean {
  if (log.isComplete) return false;
  const { rows, offset, area } = listView(state, 'log');
  return offset + 2 * area.height > rows.length || isStillSearching(state);
}

function isStillSearching(state: AppState): boolean {
  const { search } = listState(state, 'log');
  const matches = matcherFor(search);
  return search !== '' && !listView(state, 'log').rows.some(({ text }) => matches(text));
}
