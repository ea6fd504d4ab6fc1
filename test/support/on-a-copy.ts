import { renameSync, rmSync } from 'node:fs';
import type { World } from './world.ts';

/** Lets `work` loose on a copy of the world. The copy takes the world's place, as worktrees hold absolute paths. */
export async function onACopy<Result>(world: World, work: () => Result | Promise<Result>) {
  const original = `${world.root}-original`;
  renameSync(world.root, original);
  try {
    world.run('cp', ['-RPp', original, world.root]);
    return await work();
  } finally {
    rmSync(world.root, { recursive: true, force: true });
    renameSync(original, world.root);
  }
}
