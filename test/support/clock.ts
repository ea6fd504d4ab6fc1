import { resolve } from 'node:path';
import type { World } from './world.ts';

export const DAY_MS = 86_400_000;

/** From now on, every lwt of this world finds its clock this far from the real one. */
export function shiftClock(world: World, milliseconds: number) {
  world.env.NODE_OPTIONS = `--require=${resolve('test/support/shift-clock.cjs')}`;
  world.env.CLOCK_SHIFT_MS = String(Math.round(milliseconds));
}
