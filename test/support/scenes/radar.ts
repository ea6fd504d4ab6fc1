import { InProcessWorld } from '../in-process.ts';

export function lines(name: string, changes: Record<number, string> = {}) {
  return Array.from({ length: 12 }, (_, n) => `${changes[n] ?? `${name} line ${n}`}\n`).join('');
}

export function scene(...names: string[]) {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { app: lines('app'), 'lib/one': lines('one'), 'lib/two': lines('two') });
  return { world, main, trees: names.map((name) => world.worktree(main, name)) };
}
