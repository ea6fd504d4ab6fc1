import { InProcessWorld } from '../in-process.ts';
import { GitHub } from '../services/github.ts';

export function hosted() {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const hub = new GitHub(world);
  const origin = hub.host(main, 'acme/shop', 'origin');
  return { world, main, feat, hub, origin };
}

export function withPull(fields = {}) {
  const scene = hosted();
  scene.world.commit(scene.feat);
  scene.world.git(scene.feat, 'push', '-u', 'origin', 'feat');
  return { ...scene, pull: scene.hub.addPull({ headRefName: 'feat', ...fields }) };
}
