import { InProcessWorld } from '../in-process.ts';

/** `feat` has one commit, and a terminate command that plays an editor or an agent at work in it. */
export function withWriter(command: string) {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'plan.txt': 'first\n' });
  world.config(`terminate_commands: [${JSON.stringify(`cd ${feat} && ${command}`)}]`);
  return { world, main, feat };
}
