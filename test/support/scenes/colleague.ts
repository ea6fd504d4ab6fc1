import type { World } from '../world.ts';

export function cloneForColleague(world: World, origin: string, branch: string) {
  world.git(world.root, 'clone', '-b', branch, origin, 'colleague');
  return world.path('colleague');
}
