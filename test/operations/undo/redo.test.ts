import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';
import { longTest } from '../../support/tiers.ts';

test('redo takes an id, and exits 7 when nothing has been undone', async () => {
  const world = new InProcessWorld();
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
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  await world.json(main, 'delete', 'feat');
  await world.json(main, 'undo');
  world.edit(feat, { 'draft.txt': 'late\n' });
  const before = repositoryState(world, main);
  expect((await world.lwt(main, 'redo')).code).toBe(5);
  expect(repositoryState(world, main)).toEqual(before);
});

longTest('an operation can be undone, done afresh and undone again', async () => {
  const world = new InProcessWorld();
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
  const world = new InProcessWorld();
  const { main } = world.withFeat();
  await world.json(main, 'rename', 'feat', 'other');
  const user = spawn('cat', { cwd: (await world.listed(main, 'other')).path, detached: true });
  onTestFinished(() => void user.kill());
  expect((await world.lwt(main, 'undo')).stderr).toContain('is in use by cat');
  expect((await world.lwt(main, 'undo', '--force')).code).toBe(0);
});
