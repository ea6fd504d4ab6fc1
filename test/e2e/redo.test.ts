import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

test('redo takes an id, and exits 7 when nothing has been undone', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const other = world.worktree(main, 'other');
  await world.json(main, 'delete', 'feat');
  expect((await world.lwt(main, 'redo')).code).toBe(7);
  await world.json(main, 'delete', 'other');
  const [{ id }] = await world.json(main, 'log');
  await world.json(main, 'undo');
  await world.json(main, 'undo');
  await world.json(main, 'redo', id);
  expect([existsSync(feat), existsSync(other)]).toEqual([true, false]);
});

test('redo refuses to remove work that was saved after the undo', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await world.json(main, 'delete', 'feat');
  await world.json(main, 'undo');
  world.edit(feat, { 'draft.txt': 'late\n' });
  const before = repositoryState(world, main);
  expect((await world.lwt(main, 'redo')).code).toBe(5);
  expect(repositoryState(world, main)).toEqual(before);
});

test('ctrl+y asks, and then redoes', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await world.json(main, 'delete', 'feat');
  await world.json(main, 'undo');
  const screen = await world.open(main);
  screen.press('C-y');
  await screen.see('Redo?');
  expect(existsSync(feat)).toBe(true);
  screen.press('y');
  await expect.poll(() => existsSync(feat)).toBe(false);
});
