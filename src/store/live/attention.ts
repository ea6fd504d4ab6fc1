import { listView } from '../selectors/list-view.ts';
import { getState } from '../store.ts';

export const URGENT = -1;
export const SELECTED = 0;
export const VISIBLE = 1;
const OUT_OF_SIGHT = 2;

const TYPING_PAUSE_MS = 150;
/** Longer than a held key's repeat and the frame that it causes, so that passing over a row starts no process. */
export const SETTLE_MS = 75;

let lastInputAt = Number.NEGATIVE_INFINITY;

export function noteInput(): void {
  lastInputAt = performance.now();
}

/** Starting a process blocks the next key for some milliseconds, so work that is not urgent waits for a pause in typing. */
export function holdBackMs(rank: number): number {
  if (rank === URGENT) return 0;
  return rank === SELECTED ? lastInputAt + SETTLE_MS - performance.now() : typingPauseMs();
}

/** How long until the keyboard counts as quiet; zero or less when it is. */
export function typingPauseMs(): number {
  return lastInputAt + TYPING_PAUSE_MS - performance.now();
}

/** A round that is due while keys arrive waits for a pause in them, but no longer than until the next is due. */
export function pollBetweenKeys(work: () => unknown, everyMs: number, signal: AbortSignal): void {
  let postponed: NodeJS.Timeout | undefined;
  const attempt = (): void => {
    const waitMs = typingPauseMs();
    postponed = waitMs > 0 ? setTimeout(attempt, waitMs) : undefined;
    if (!postponed) work();
  };
  const timer = setInterval(() => (postponed ? work() : attempt()), everyMs);
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    clearTimeout(postponed);
  });
}

/** Ranks worktree ids by how close they are to what the user is looking at. */
export function attentionRanking(): (id: string) => number {
  const { rows, index, offset, area } = listView(getState(), 'worktrees');
  const visible = new Set(rows.slice(offset, offset + area.height).map(({ key }) => key));
  return (id) => (id === rows[index]?.key ? SELECTED : visible.has(id) ? VISIBLE : OUT_OF_SIGHT);
}
