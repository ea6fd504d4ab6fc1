import type { World } from '../world.ts';

/** The user's own tmux server, on the sandbox's default socket. The terminal is a separate one. */
export const tmux = (world: World, ...args: string[]) => world.run('tmux', ['-u', ...args]);

export const sessions = (world: World) => tmux(world, 'list-sessions', '-F', '#{session_name}').split('\n');
