import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';

test('files and hunks are taken, committed or not; own changes go only by force, and undo returns them', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const best = world.worktree(main, 'best');
  world.commit(best, { 'lib/a': 'committed\n' });
  world.edit(best, { 'lib/b': 'untracked\n', 'README.md': 'ONE\ntwo\nTHREE\n' });
  world.edit(feat, { 'lib/b': 'mine\n' });
  const before = repositoryState(world, main);
  expect(await world.lwt(feat, 'take', 'best', 'lib')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('lib/b'),
  });
  expect((await world.json(feat, 'take', 'best', 'lib', '--force')).files).toEqual(['lib/a', 'lib/b']);
  await world.json(main, 'take', 'best', 'README.md', '--lines', '3', '--into', 'feat');
  expect(['lib/a', 'lib/b', 'README.md'].map((file) => world.read(feat, file))).toEqual([
    'committed\n',
    'untracked\n',
    'one\ntwo\nTHREE\n',
  ]);
  for (const _ of [1, 2]) await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  rmSync(join(best, 'README.md'));
  await world.json(feat, 'take', 'best', 'README.md');
  expect([world.read(feat, 'README.md'), (await world.lwt(feat, 'take', 'best', 'nothing')).code]).toEqual([
    undefined,
    7,
  ]);
});
