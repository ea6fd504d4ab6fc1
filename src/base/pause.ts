import { setTimeout as delay } from 'node:timers/promises';
import { LwtError } from './errors.ts';

/** Waits, unless the user cancels. */
export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return delay(milliseconds, undefined, { signal }).catch(() => {
    throw new LwtError('cancelled', 'Cancelled');
  });
}

/** Asks again, ever less often, until there is an answer. Undefined if there is none within `patienceMs`. */
export async function pollFor<Answer>(
  ask: () => Promise<Answer | undefined>,
  signal: AbortSignal | undefined,
  patienceMs = Number.POSITIVE_INFINITY,
): Promise<Answer | undefined> {
  const deadline = Date.now() + patienceMs;
  for (let wait = 250; ; wait = Math.min(15_000, wait * 2)) {
    const answer = await ask();
    if (answer !== undefined || Date.now() >= deadline) return answer;
    await pause(Math.min(wait, deadline - Date.now()), signal);
  }
}
