import { selectedWorktree } from '../selectors/worktree-rows.ts';
import { getState } from '../store.ts';
import { attentionRanking, SELECTED, VISIBLE } from './attention.ts';
import type { StatusReader } from './status-reader.ts';

/** A little early, so that the answer is on screen within the interval. */
const HEAD_START_MS = 100;
/** A status is not polled again until this many times its own duration has passed. */
const REST_FACTOR = { selected: 10, other: 60 };
const LONGEST_REST_MS = 10_000;
const RECENT_CHANGE_MS = 120_000;

/**
 * Finds edits to files, which nothing in git's folder tells of. Each tick reads the selected worktree
 * and the most overdue other one, so idle cost does not grow with the number of worktrees.
 */
export function startPolling(statuses: StatusReader, signal: AbortSignal): void {
  let lastOther = { id: '', at: 0 };
  let timer: NodeJS.Timeout;
  const schedule = (): void => {
    timer = setTimeout(tick, (getState().config?.settings.refresh_interval || 2) * 1000 - HEAD_START_MS);
  };
  const tick = (): void => {
    schedule();
    const settings = getState().config?.settings;
    if (!settings?.auto_refresh || settings.refresh_interval === 0 || getState().isAway) return;
    const now = Date.now();
    const selected = selectedWorktree(getState())?.id;
    const reading = statuses.readings.get(selected ?? '');
    const hasRested = !reading || now - reading.at >= reading.tookMs * REST_FACTOR.selected;
    const due = selected && hasRested && !statuses.queue.has(selected) ? [selected] : [];
    // By the last poll's own duration: the first reading of each is slowed by everything else at start.
    const tookMs = statuses.readings.get(lastOther.id)?.tookMs ?? 0;
    const haveOthersRested = now - lastOther.at >= Math.min(LONGEST_REST_MS, tookMs * REST_FACTOR.other);
    const other = haveOthersRested && !statuses.queue.isBusy ? mostOverdue(statuses, now) : undefined;
    if (other) lastOther = { id: other, at: now };
    statuses.queue.add(other ? [...due, other] : due);
  };
  schedule();
  signal.addEventListener('abort', () => clearTimeout(timer));
}

/** Time waited counts for more on screen, and most where files changed lately: someone is at work there. */
function mostOverdue(statuses: StatusReader, now: number): string | undefined {
  const rank = attentionRanking();
  let best: { id: string; urgency: number } | undefined;
  for (const [id, { at, changedAt }] of statuses.readings) {
    if (rank(id) === SELECTED || statuses.queue.has(id)) continue;
    const urgency =
      (now - at) * (rank(id) === VISIBLE ? 3 : 1) * (now - changedAt < RECENT_CHANGE_MS ? 8 : 1);
    if (!best || urgency > best.urgency) best = { id, urgency };
  }
  return best?.id;
}
