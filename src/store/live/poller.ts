import { selectedWorktree } from '../selectors/worktree-rows.ts';
import { getState } from '../store.ts';
import { attentionRanking, SELECTED, VISIBLE } from './attention.ts';
import type { StatusReader } from './status-reader.ts';

/** A little early, so that the answer is on screen within the interval. */
const HEAD_START_MS = 100;
/** A status is not polled again until this many times its own duration has passed. */
const REST_FACTOR = 10;
/** The share of the time that git may spend on worktrees that are not selected. */
const SHARE_OF_TIME = 0.04;
/** A watch misses little: a change to a global ignore file, or events that the system has dropped. */
const NET_MS = 15_000;
const NET_REST_FACTOR = 200;
const RECENT_CHANGE_MS = 120_000;

/** Finds edits in worktrees that are not watched, at a cost that does not grow with their number. */
export function startPolling(
  statuses: StatusReader,
  isWatched: (id: string) => boolean,
  onPoll: () => void,
  signal: AbortSignal,
): void {
  let [creditMs, netAt] = [0, Date.now()];
  let timer: NodeJS.Timeout;
  const intervalMs = (): number => (getState().config?.settings.refresh_interval || 2) * 1000;
  const tick = (): void => {
    timer = setTimeout(tick, intervalMs() - HEAD_START_MS);
    const settings = getState().config?.settings;
    if (
      !settings?.auto_refresh ||
      settings.refresh_interval === 0 ||
      getState().isAway ||
      statuses.queue.isBusy
    )
      return;
    const now = Date.now();
    const selected = selectedWorktree(getState())?.id ?? '';
    const tookMs = (id: string): number => statuses.readings.get(id)?.tookMs ?? 0;
    const hasRested = now - (statuses.readings.get(selected)?.at ?? 0) >= tookMs(selected) * REST_FACTOR;
    const due = selected && hasRested && !isWatched(selected) ? [selected] : [];
    creditMs = Math.min(creditMs, 0) + intervalMs() * SHARE_OF_TIME;
    const overdue = mostOverdueFirst(statuses, now);
    for (const id of overdue.filter((each) => each !== selected && !isWatched(each))) {
      if (creditMs <= 0) break;
      creditMs -= Math.max(1, tookMs(id));
      due.push(id);
    }
    const net = overdue.find(isWatched);
    if (net && now - netAt >= Math.max(NET_MS, tookMs(net) * NET_REST_FACTOR)) {
      netAt = now;
      due.push(net);
    }
    statuses.queue.add(due.filter((id) => !statuses.queue.has(id)));
    if (due.length > 0) onPoll();
  };
  timer = setTimeout(tick, intervalMs() - HEAD_START_MS);
  signal.addEventListener('abort', () => clearTimeout(timer));
}

/** Ranks by time since the last status, weighted up for rows on screen and for worktrees that changed lately. */
function mostOverdueFirst(statuses: StatusReader, now: number): string[] {
  const rank = attentionRanking();
  const weights: Record<number, number> = { [SELECTED]: 10, [VISIBLE]: 3 };
  return [...statuses.readings]
    .map(([id, { at, changedAt }]) => ({
      id,
      urgency: (now - at) * (weights[rank(id)] ?? 1) * (now - changedAt < RECENT_CHANGE_MS ? 8 : 1),
    }))
    .sort((a, b) => b.urgency - a.urgency)
    .map(({ id }) => id);
}
