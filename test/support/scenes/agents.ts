import { expect } from 'vitest';
import type { World } from '../world.ts';
import { tmux } from './tmux.ts';

/** Sends an event as an agent would. The test's own process is then the agent's. */
export async function report(world: World, cwd: string, event: string, fields = {}) {
  const input = JSON.stringify({ hook_event_name: event, session_id: 'one', cwd, ...fields });
  const result = await world.start(cwd, ['agent', 'hook', 'claude'], { input }).done;
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
}

/** Sends an event to the hook of any agent, and resolves with what the hook answers. */
export async function hook(world: World, args: string, input: object) {
  const { code, stdout, stderr } = await world.start(world.home, ['agent', 'hook', ...args.split(' ')], {
    input: JSON.stringify(input),
  }).done;
  expect([code, stderr]).toEqual([0, '']);
  return stdout && JSON.parse(stdout);
}

/** A repository in which `claude` is the stand-in, with its hooks set up. */
export async function withStandIn<Kind extends World>(world: Kind) {
  const main = world.repository();
  world.standIn('agent');
  world.script('claude', 'exec agent "$@"');
  await world.json(main, 'agent', 'setup');
  const heard = (name: string) =>
    (world.read(`home/heard-${name}`) ?? '')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  const stateIn = async (name: string) => (await world.listed(main, name)).agents[0]?.state;
  const run = async (name: string, prompt: string, state: string) => {
    const started = await world.json(main, 'agent', 'run', prompt, '--name', name);
    await expect.poll(() => stateIn(name)).toBe(state);
    return {
      ...started,
      press: (key: string) => tmux(world, 'send-keys', '-t', `=${started.session}:`, key),
    };
  };
  return { world, main, heard, stateIn, run, release: () => world.write(world.path('home/release'), '') };
}
