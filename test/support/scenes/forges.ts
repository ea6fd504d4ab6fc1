import { InProcessWorld } from '../in-process.ts';
import { Bitbucket } from '../services/bitbucket.ts';
import { GitHub } from '../services/github.ts';
import { GitLab } from '../services/gitlab.ts';

export const FORGES = { Bitbucket, GitHub, GitLab };

/** `feat`, with one commit, in a repository that is hosted there. `configure` adds to the config that leads to the forge. */
export async function hostedOn(name: keyof typeof FORGES, ...options) {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const forge = new FORGES[name](world);
  const origin = forge.host(main, forge.project, 'origin');
  const own = (await forge.start?.(...options)) ?? '';
  const configure = (more: string) => world.config(own + more);
  configure('');
  world.commit(feat, { feature: 'one\n' }, 'Add a feature');
  return { world, main, feat, forge, origin, configure };
}
