import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';

async function withStack() {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const origin = world.origin(main);
  world.commit(feat, { feat: 'one\n' });
  world.commit(feat, { feat: 'two\n' });
  const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
  world.commit(child, { child: 'one\n' }, 'Child');
  const subjects = (path) => world.git(path, 'log', '--format=%s', 'main..').split('\n');
  return { world, main, feat, child, origin, subjects };
}

test("sync takes in a colleague's commit, and push never replaces one that it has not", async () => {
  const { world, main, feat, child, origin, subjects } = await withStack();
  await world.json(child, 'push', '--stack');
  world.git(world.root, 'clone', '-b', 'feat', origin, 'theirs');
  world.commit(world.path('theirs'), undefined, 'Theirs');
  world.git(world.path('theirs'), 'push');
  world.git(feat, 'commit', '--amend', '-m', 'Amended');
  world.git(main, 'fetch');
  expect([(await world.lwt(feat, 'push')).code, world.head(origin, 'feat')]).toEqual([
    5,
    world.head(world.path('theirs')),
  ]);
  expect((await world.lwt(main, 'stack')).stdout).toContain('child  (needs sync)');
  await world.json(child, 'sync');
  expect(subjects(child).toSorted()).toEqual([
    'Amended',
    expect.stringMatching(/^Change/),
    'Child',
    'Theirs',
  ]);
  await world.json(feat, 'push', '--stack');
  expect([world.head(origin, 'child'), (await world.listed(main, 'child')).needs_sync]).toEqual([
    world.head(child),
    false,
  ]);
});

test('squash credits every author, and the children follow if the user wants that', async () => {
  const { world, feat, child, subjects } = await withStack();
  world.git(feat, 'commit', '--allow-empty', '--author', 'Other <other@example.com>', '-m', 'Theirs');
  world.config('auto_sync_children: true');
  await world.json(feat, 'squash', '-m', 'All');
  expect(world.git(feat, 'log', '-1', '--format=%b').trim()).toBe(
    'Co-authored-by: Other <other@example.com>',
  );
  expect(subjects(child)).toEqual(['Child', 'All']);
});

test('a parent that was renamed with plain git is still the parent', async () => {
  const { world, main, feat, child, subjects } = await withStack();
  world.git(feat, 'branch', '-m', 'renamed');
  world.git(feat, 'commit', '--amend', '-m', 'Amended');
  await world.json(child, 'sync');
  expect([subjects(child).slice(0, 2), world.git(main, 'config', 'branch.child.lwt-parent')]).toEqual([
    ['Child', 'Amended'],
    'renamed',
  ]);
});

test('unstack moves no commit, and delete --descendants is one step to undo', async () => {
  const { world, main, feat, child } = await withStack();
  const before = repositoryState(world, main);
  const head = world.head(child);
  await world.json(child, 'stack', 'unstack');
  expect([(await world.listed(main, 'child')).parent, world.head(child)]).toEqual([null, head]);
  await world.json(main, 'undo');
  await world.json(main, 'delete', 'feat', '--descendants', '--delete-branch');
  expect([existsSync(feat), existsSync(child)]).toEqual([false, false]);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});
