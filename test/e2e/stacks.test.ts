import { describe, expect, test } from 'vitest';
import { stacked } from '../support/scenes/stack.ts';
import { longTest } from '../support/tiers.ts';

test('a stack is drawn, walked and rearranged, and follows a renamed branch', async () => {
  const { world, main, api, ui, docs, history, parents } = stacked();
  expect((await world.lwt(ui, 'stack')).stdout).toBe('  main\n  api\n* └ ui\n    └ docs\n');
  const step = async (from: string, way: string) => (await world.json(from, 'stack', way)).path;
  expect([await step(ui, 'up'), await step(ui, 'down'), await step(api, 'down')]).toEqual([docs, api, main]);
  expect((await world.lwt(docs, 'stack', 'up')).code).toBe(7);
  expect((await world.lwt(api, 'stack', 'reparent', 'docs')).code).toBe(5);

  await world.json(main, 'stack', 'reparent', 'docs', 'api');
  await world.json(docs, 'sync');
  expect(history(docs)).toEqual(['docs', 'api']);
  await world.json(main, 'rename', 'api', 'server');
  expect(await parents()).toEqual({ ui: 'server', docs: 'server' });

  const screen = await world.open(main);
  await screen.see(/server[^\n]*\n.*├ [^\n]*\n.*└ /);
  await screen.select('docs');
  await screen.press('h');
  await screen.seeSelected('server');
});

describe('sync', () => {
  longTest('runs from the interface', async () => {
    const { world, main, docs, history } = stacked();
    world.commit(main, undefined, 'newer');
    const screen = await world.open(main);
    await screen.press('B');
    await screen.see('Sync what?');
    await screen.press('a');
    await screen.see('Synced 3 of 3');
    expect(history(docs)).toEqual(['docs', 'ui', 'api', 'newer']);
  });
});
