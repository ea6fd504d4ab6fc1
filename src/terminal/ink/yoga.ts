import { loadYoga, type Yoga } from 'yoga-layout/load';

// Stands in for `yoga-layout`, whose top-level await cannot be part of a script with a code cache.
const yoga = {} as Yoga;
export default yoga;

/** Must finish before Ink is imported. */
export async function prepareYoga(): Promise<void> {
  Object.assign(yoga, await loadYoga());
}
