import { expect } from 'vitest';
import type { World } from '../world.ts';

/** Sends an event as an agent would. The test's own process is then the agent's. */
export async function report(world: World, cwd: string, event: string, fields = {}) {
  const input = JSON.stringify({ hook_event_name: event, session_id: 'one', cwd, ...fields });
  const result = await world.start(cwd, ['agent', 'hook', 'claude'], { input }).done;
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
}
