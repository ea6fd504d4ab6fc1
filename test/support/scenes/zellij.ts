import { InProcessWorld } from '../in-process.ts';

export function withZellij(config = '{session_name: "wt:$WORKTREE_NAME"}') {
  const world = new InProcessWorld();
  world.standIn('zellij');
  world.config(`custom_commands:\n  Z:\n    zellij: ${config}`);
  const sessions = () => JSON.parse(world.read('home/zellij.json'));
  return { world, main: world.repository(), sessions, calls: () => world.read('home/zellij.log') };
}
