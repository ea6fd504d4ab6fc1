import { test } from 'vitest';

/** `npm test` runs one or two variants of each rule, to stay quick. `npm run test:all` runs every one. */
export const RUNS_ALL = process.env.ALL_CASES === '1';

export function someOf<Case>(cases: readonly Case[], usualCount = 1): Case[] {
  return RUNS_ALL ? [...cases] : cases.slice(0, usualCount);
}

/** For a long variant of something that another test also covers. */
export const longTest = test.runIf(RUNS_ALL);
