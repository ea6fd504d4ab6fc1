import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { report } from '../../support/scenes/agents.ts';
import { repositoryState } from '../../support/state.ts';

test('a turn is reviewed and gone back to after a hard reset and gc, undoably, and no push can send it', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const origin = world.origin(main);
  world.config('agent_checkpoints: true');
  const endTurn = async (count: number) => {
    await report(world, feat, 'Stop');
    await expect.poll(() => world.json(feat, 'checkpoint', 'list')).toHaveLength(count);
  };
  await report(world, feat, 'UserPromptSubmit', { prompt: 'Begin' });
  world.edit(feat, { first: 'secret\n' });
  await endTurn(1);
  const head = world.commit(feat, { committed: 'kept\n' });
  world.edit(feat, { second: '2\n' });
  rmSync(join(feat, 'README.md'));
  await endTurn(2);
  const secret = world.git(feat, 'hash-object', 'first');
  world.git(main, 'push', '--mirror');
  for (const place of [main, origin]) world.gitExpectingFailure(place, 'cat-file', '-e', secret);
  world.git(main, 'remote', 'remove', 'origin');

  for (const command of [
    'reset --hard main',
    'clean -fd',
    'reflog expire --expire=now --all',
    'gc --prune=now',
  ])
    world.git(feat, ...command.split(' '));
  world.edit(feat, { later: 'mine\n', second: 'other\n' });
  expect((await world.json(feat, 'checkpoint', 'diff')).patch.match(/(?<=^diff --git a\/)\S+/gm)).toEqual([
    'README.md',
    'committed',
    'second',
  ]);
  const before = repositoryState(world, main);
  await world.json(main, 'checkpoint', 'restore', '2', '-w', 'feat');
  expect([
    world.head(feat),
    world.git(feat, 'status', '-s'),
    world.read(feat, 'first'),
    world.read(feat, 'second'),
  ]).toEqual([head, ' D README.md\n?? first\n?? second', 'secret\n', '2\n']);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  await report(world, feat, 'UserPromptSubmit');
  expect((await world.lwt(feat, 'checkpoint', 'restore')).stderr).toContain('claude is busy');
});

test('a namesake does not inherit them, and they expire with the trash', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  await world.json(feat, 'checkpoint', 'save');
  await world.json(main, 'delete', 'feat');
  const { path } = await world.json(main, 'create', 'feat');
  expect(await world.json(path, 'checkpoint', 'list')).toEqual([]);
  const folder = join(main, '.git/lwt/checkpoints');
  const [name] = readdirSync(folder);
  const aged = join(folder, name.replace(/^\d+/, String(Date.now() - 8 * 86_400_000)));
  renameSync(join(folder, name), aged);
  await world.json(path, 'checkpoint', 'save');
  await expect.poll(() => existsSync(aged)).toBe(false);
  expect(await world.json(path, 'checkpoint', 'list')).toHaveLength(1);
});

test('on the default branch they survive gc, drop commits only by force, and leave what they ignored', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const first = world.commit(main);
  await world.json(main, 'checkpoint', 'save');
  world.commit(main, { '.gitignore': '.env\n' });
  world.edit(main, { '.env': 'secret' });
  await world.json(main, 'checkpoint', 'save');
  expect((await world.lwt(main, 'checkpoint', 'restore', '1')).stderr).toContain(
    'would take 1 commit off main',
  );
  for (const command of ['reset --hard HEAD~2', 'reflog expire --expire=now --all', 'gc --prune=now'])
    world.git(main, ...command.split(' '));
  await world.json(main, 'checkpoint', 'restore', '2');
  expect([
    world.head(main, 'HEAD^'),
    world.read(main, '.env'),
    world.git(main, 'fsck', '--no-dangling'),
  ]).toEqual([first, 'secret', '']);
});

test('a stacked branch that goes back to before a sync can be synced again', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { shared: 'draft\n' });
  const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
  world.commit(child);
  await world.json(child, 'checkpoint', 'save');
  const base = world.git(main, 'config', 'branch.child.lwt-base');
  world.edit(feat, { shared: 'final\n' });
  world.git(feat, 'commit', '-a', '--amend', '--no-edit');
  await world.json(child, 'sync');
  await world.json(child, 'checkpoint', 'restore');
  expect(world.git(main, 'config', 'branch.child.lwt-base')).toBe(base);
});
