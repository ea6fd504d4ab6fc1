import { existsSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { collectGarbage, repositoryState } from '../../support/state.ts';

function diverged() {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'src/a': 'a\n' }, 'Add a');
  world.commit(feat, { 'README.md': 'ONE\ntwo\nthree\n' }, 'Shout');
  world.commit(main, { 'README.md': 'one\ntwo\nTHREE\n', other: 'x\n' }, 'Meanwhile');
  return { world, main, feat };
}

test.each([
  ['rebase', 'Shout\nAdd a\nMeanwhile\nFirst commit'],
  ['merge', "Merge branch 'feat'\nMeanwhile\nFirst commit"],
  ['squash', 'Add a\nMeanwhile\nFirst commit'],
])('absorb by %s keeps unrelated edits, and undo restores everything', async (method, subjects) => {
  const { world, main, feat } = diverged();
  world.edit(main, { other: 'staged\n', scratch: 'untracked' });
  world.git(main, 'add', 'other');
  const before = repositoryState(world, main);
  expect(await world.json(feat, 'absorb', '--method', method)).toMatchObject({ into: 'main', removed: true });
  expect(world.git(main, 'log', '--first-parent', '--format=%s')).toBe(subjects);
  expect([world.read(main, 'README.md'), world.git(main, 'status', '--porcelain')]).toEqual([
    'ONE\ntwo\nTHREE\n',
    'M  other\n?? scratch',
  ]);
  expect([existsSync(feat), world.git(main, 'branch', '--list', 'feat')]).toEqual([false, '']);
  collectGarbage(world, main);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});

test('absorb moves the right branch when the main worktree is on another, and --keep keeps', async () => {
  const { world, main, feat } = diverged();
  world.git(main, 'switch', '-c', 'elsewhere');
  const parked = world.head(main);
  await world.json(main, 'absorb', 'feat', '--keep');
  expect([world.head(main), world.head(main, 'main')]).toEqual([parked, world.head(feat)]);
  expect([world.read(feat, 'other'), world.git(feat, 'status', '--porcelain')]).toEqual(['x\n', '']);
});

test('a conflict, or work in the way, changes nothing and runs no hook', async () => {
  const { world, main, feat } = diverged();
  world.config('terminate_commands: [touch $HOME/ran]');
  const unchangedBy = async (...args: string[]) => {
    const before = repositoryState(world, main);
    const result = await world.lwt(main, 'absorb', 'feat', ...args);
    expect([repositoryState(world, main), world.read('home/ran')]).toEqual([before, undefined]);
    return result;
  };
  world.write(`${main}/.git/info/exclude`, 'src\n');
  world.edit(main, { 'src/a': 'ignored, but mine' });
  expect(await unchangedBy()).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('in the way: src/a'),
  });
  world.commit(main, { 'README.md': 'uno\ntwo\nTHREE\n' });
  for (const method of ['rebase', 'merge', 'squash']) {
    expect(await unchangedBy('--method', method)).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('conflicts in README.md'),
    });
  }
  world.edit(feat, { wip: '' });
  expect((await unchangedBy()).code).toBe(5);
});

test('a rebase that would lose changes made in a merge commit is refused', async () => {
  const { world, main, feat } = diverged();
  world.git(feat, 'merge', '--no-commit', 'main');
  world.commit(feat, { 'only-in-merge': 'x' });
  world.commit(main);
  expect(await world.lwt(main, 'absorb', 'feat')).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('Merge instead'),
  });
});

test('rename takes folder, branch, upstream and numbers along', async () => {
  const { world, main, feat } = diverged();
  world.origin(main);
  world.git(feat, 'push', '-u', 'origin', 'feat');
  const { port, index } = await world.listed(main, 'feat');
  const before = repositoryState(world, main);
  expect((await world.lwt(main, 'rename', 'feat', 'main')).code).toBe(5);
  await world.json(main, 'rename', 'feat', 'topic/new');
  expect(await world.listed(main, 'topic-new')).toMatchObject({
    branch: 'topic/new',
    upstream: 'origin/feat',
    port,
    index,
    dirty: false,
  });
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  expect((await world.json(main, 'log')).map(({ kind, state }) => `${kind} ${state}`)).toEqual([
    'rename undone',
  ]);
});

test('promote swaps branches with the main checkout, and back', async () => {
  const { world, main, feat } = diverged();
  world.edit(main, { '.env': 'stays' });
  const before = repositoryState(world, main);
  await world.json(main, 'promote', 'feat');
  expect([main, feat].map((path) => world.git(path, 'status', '--short', '--branch'))).toEqual([
    '## feat\n?? .env',
    '## main',
  ]);
  await world.json(main, 'promote', 'feat');
  expect(repositoryState(world, main)).toEqual(before);
  world.edit(feat, { 'src/a': 'edited' });
  expect((await world.lwt(main, 'promote', 'feat')).code).toBe(5);
});

test('repair finds a folder that was moved by hand', async () => {
  const { world, main, feat } = diverged();
  renameSync(feat, world.path('by-hand'));
  await world.json(main, 'repair', '../by-hand');
  expect(await world.listed(main, 'by-hand')).toMatchObject({ missing: false, dirty: false });
});
