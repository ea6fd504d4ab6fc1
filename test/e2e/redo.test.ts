import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { collectGarbage, repositoryState } from '../support/state.ts';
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

test('u says that staging cannot be undone before it offers the operation before', async () => {
  const world = new World();
  const main = world.repository();
  await world.json(main, 'create', 'older');
  world.edit(main, { draft: '' });
  const screen = await world.open(main);
  await screen.see('?? draft');
  screen.type('2s');
  await screen.see('A  draft');
  screen.press('u');
  await screen.see('Staging draft cannot be undone');
  screen.press('u');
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
  screen.type('2CAll\r');
  await screen.see('Not committed');
  collectGarbage(world, main);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});

test('an operation can be undone, done afresh and undone again', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  for (const folder of [feat, main]) world.commit(folder);
  const before = repositoryState(world, main);
  for (const command of ['sync feat', 'absorb feat', 'redo']) {
    await world.json(main, ...command.split(' '));
    await world.json(main, 'undo');
    expect(repositoryState(world, main), command).toEqual(before);
  }
});

test('undoing a rename does not move a worktree that is in use, unless forced', async () => {
  const world = new World();
  const { main } = world.withFeat();
  await world.json(main, 'rename', 'feat', 'other');
  const user = spawn('cat', { cwd: (await world.listed(main, 'other')).path });
  onTestFinished(() => void user.kill());
  expect((await world.lwt(main, 'undo')).stderr).toContain('is in use by cat');
  expect((await world.lwt(main, 'undo', '--force')).code).toBe(0);
});
