/** How many smaller sets are tried, once no single item can be left out. */
const MOST_TRIED = 30;

/** `items` are known to fail together. The order within a set is kept. */
export async function smallestFailing<Item>(
  items: readonly Item[],
  fails: (some: readonly Item[]) => Promise<boolean>,
): Promise<{ smallest: readonly Item[]; isProven: boolean }> {
  let smallest = items;
  for (let size = Number.POSITIVE_INFINITY; smallest.length < size; ) {
    size = smallest.length;
    for (const item of smallest.toReversed()) {
      const without = smallest.filter((each) => each !== item);
      if (await fails(without)) smallest = without;
    }
  }
  // Another set, which has nothing to do with this one, may be smaller.
  let tried = 0;
  for (let size = 0; size < smallest.length; size++)
    for (const some of subsets(items, size)) {
      if (++tried > MOST_TRIED) return { smallest, isProven: false };
      if (await fails(some)) return { smallest: some, isProven: true };
    }
  return { smallest, isProven: true };
}

function* subsets<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of subsets(items.slice(at + 1), size - 1)) yield [item, ...rest];
}
