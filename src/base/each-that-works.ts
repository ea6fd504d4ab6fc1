import { debug } from './debug-log.ts';

/** Answers for all at once. If that fails, each is asked alone, so that one damaged branch does not hide the others. */
export async function eachThatWorks<Item, Answer>(
  items: readonly Item[],
  ask: (items: readonly Item[]) => Promise<Answer[]>,
): Promise<(Answer | undefined)[]> {
  try {
    return await ask(items);
  } catch (error) {
    debug(error);
    if (items.length <= 1) return [undefined];
    const middle = items.length >> 1;
    return [
      ...(await eachThatWorks(items.slice(0, middle), ask)),
      ...(await eachThatWorks(items.slice(middle), ask)),
    ];
  }
}
