import fc from 'fast-check';
import { RUNS_ALL } from './tiers.ts';

/** One seed a case, so that `PROPERTY_SEED=n PROPERTY_RUNS=1` repeats a case of a longer run. */
export function seeds(usualRuns: number, runsOfAll = usualRuns) {
  const first = wholeNumber('PROPERTY_SEED', 1);
  const runs =
    process.env.PROPERTY_RUNS === 'all'
      ? 1000
      : wholeNumber('PROPERTY_RUNS', RUNS_ALL ? runsOfAll : usualRuns);
  return Array.from({ length: runs }, (_, index) => first + index);
}

export function draw<Value>(arbitrary: fc.Arbitrary<Value>, seed: number): Value {
  // Neighbouring seeds start with similar numbers, so they are spread out first.
  return fc.sample(arbitrary, { seed: Math.imul(seed, 0x9e3779b1), numRuns: 1, unbiased: true })[0];
}

/** Adds to a failure what is needed to understand it and to run that case alone. */
export async function explained(work: () => Promise<void>, explanation: () => string[]) {
  try {
    await work();
  } catch (error) {
    error.message = [error.message, '', ...explanation()].join('\n');
    throw error;
  }
}

function wholeNumber(name: string, usual: number) {
  const text = process.env[name] || String(usual);
  if (!/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, not ${text}`);
  return Number(text);
}
