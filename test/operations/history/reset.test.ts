import { existsSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';

test('reset does as git reset --hard, refuses what is in the way, and undo brings all of it back', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const tip = world.commit(feat, { own: 'one\n' });
  world.commit(main, { built: 'tracked\n' });
  world.write(`${main}/.git/info/exclude`, 'built\n');
  world.edit(feat, { own: 'edited\n', staged: 'new\n', loose: 'stays\n', built: 'precious\n' });
  world.git(feat, 'add', 'staged');
  const before = world.git(feat, 'status', '--porcelain');
  expect((await world.lwt(feat, 'reset')).stderr).toContain('uncommitted changes');
  expect((await world.lwt(feat, 'reset', '-f')).stderr).toContain('in the way: built');
  expect([world.git(feat, 'status', '--porcelain'), world.read(feat, 'built')]).toEqual([
    before,
    'precious\n',
  ]);

  rmSync(`${feat}/built`);
  expect(await world.json(feat, 'reset', '-f')).toMatchObject({ head: world.head(main), dropped: 1 });
  expect([world.git(feat, 'status', '--porcelain'), (await world.listed(main, 'feat')).fresh]).toEqual([
    '?? loose',
    true,
  ]);
  await world.json(main, 'undo');
  expect([world.head(feat), world.git(feat, 'status', '--porcelain'), world.read(feat, 'own')]).toEqual([
    tip,
    before,
    'edited\n',
  ]);
});

test('promote in the main checkout moves its branch out with its changes, and undo brings it home', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  expect((await world.lwt(main, 'promote')).code).toBe(5);
  world.git(main, 'switch', '-c', 'work');
  world.commit(main, { own: 'one\n' });
  world.edit(main, { own: 'edited\n', staged: 'new\n', loose: 'x\n' });
  world.git(main, 'add', 'staged');
  const status = (folder: string) => world.git(folder, 'status', '--porcelain', '--branch');
  const before = status(main);
  const { other } = await world.json(main, 'promote');
  expect([status(main), status(other.path), world.read(other.path, 'own')]).toEqual([
    '## main',
    before,
    'edited\n',
  ]);
  await world.json(main, 'undo');
  expect([status(main), world.read(main, 'own'), existsSync(other.path)]).toEqual([
    before,
    'edited\n',
    false,
  ]);
  await world.json(main, 'redo');
  expect([status(main), status(other.path)]).toEqual(['## main', before]);
});
