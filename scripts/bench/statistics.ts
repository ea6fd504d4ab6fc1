export function percentile(samples: number[], share: number): number {
  return (
    samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))] ??
    Number.NaN
  );
}

export function median(samples: number[]): number {
  return percentile(samples, 0.5);
}

export async function sample(
  times: number,
  measure: (round: number) => number | Promise<number>,
): Promise<number[]> {
  const samples: number[] = [];
  for (let round = 0; round < times; round++) samples.push(await measure(round));
  return samples;
}

export function wallTime(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median wall time of `work`, after one run that warms the caches. `prepare` is not timed. */
export async function medianTime(
  times: number,
  work: () => unknown,
  prepare?: () => unknown,
): Promise<number> {
  work();
  return median(
    await sample(times, () => {
      prepare?.();
      return wallTime(work);
    }),
  );
}
