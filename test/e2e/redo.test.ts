import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { collectGarbage, repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

test('ctrl+y asks, and then redoes', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await world.json(main, 'delete', 'feat');
  await world.json(main, 'undo');
  const screen = await world.open(main);
  await screen.press('C-y');
  await screen.see('Redo?');
  expect(existsSync(feat)).toBe(true);
  await screen.press('y');
  await expect.poll(() => existsSync(feat)).toBe(false);
});

test('u says that staging cannot be undone before it offers the operation before', async () => {
  const world = new World();
  const main = world.repository();
  await world.json(main, 'create', 'older');
  world.edit(main, { draft: '' });
  const screen = await world.open(main);
  await screen.see('?? draft');
  await screen.type('2s');
  await screen.see('A  draft');
  await screen.press('u');
  await screen.see('Staging draft cannot be undone');
  await screen.press('u');
  await screen.see('Undo?', 'create older');
});

test('when a hook refuses C, undo brings the partial staging back', async () => {
  const world = new World();
  const main = world.repository();
  world.write(`${main}/.git/hooks/pre-commit`, '#!/bin/sh\nexit 1\n', 0o755);
  world.edit(main, { 'README.md': 'staged\n' });
  world.git(main, 'add', 'README.md');
  world.edit(main, { 'README.md': 'staged\nand not\n', draft: '' });
  const before = repositoryState(world, main);
  const screen = await world.open(main);
  await screen.see('?? draft');
  await screen.type('2CAll\r');
  await screen.see('Not committed');
  collectGarbage(world, main);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});
