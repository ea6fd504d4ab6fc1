import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';
import { longTest, someOf } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

async function expectRefusal(world: World, main: string, args: string[], reason: string) {
  const before = repositoryState(world, main);
  expect(await world.lwt(main, ...args)).toMatchObject({ code: 5, stderr: expect.stringContaining(reason) });
  expect(repositoryState(world, main)).toEqual(before);
}

test.each(someOf(['--skip-worktree', '--assume-unchanged']))(
  'an edit hidden by %s counts as work',
  async (flag) => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'feat\n' });
    const hideEdit = (path: string) => [
      world.git(path, 'update-index', flag, 'README.md'),
      world.edit(path, { 'README.md': 'local\n' }),
    ];
    hideEdit(main);
    for (const command of ['absorb', 'promote'])
      await expectRefusal(world, main, [command, 'feat'], 'README.md');
    hideEdit(feat);
    await expectRefusal(world, main, ['delete', 'feat'], 'README.md');
  },
);

test("a submodule's only copy of a commit is not removed without --force", async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, '-c', 'protocol.file.allow=always', 'submodule', 'add', world.repository('lib'), 'lib');
  world.git(main, 'commit', '-m', 'Submodule');
  const { path } = await world.json(main, 'create', 'feat');
  world.commit(join(path, 'lib'));
  world.git(path, 'commit', '-am', 'Bump');
  for (const command of ['absorb', 'delete'])
    await expectRefusal(world, main, [command, 'feat'], 'submodule lib');
  world.git(join(path, 'lib'), 'push', 'origin', 'HEAD:refs/heads/bump');
  await world.json(main, 'absorb', 'feat');
});

longTest('a worktree deleted in the middle of a bisect comes back', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  for (let n = 0; n < 4; n++) world.commit(feat);
  world.git(feat, 'bisect', 'start', 'HEAD', 'HEAD~4');
  const before = repositoryState(world, main);
  await world.json(main, 'delete', 'feat', '--force');
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});

longTest(
  'undo refuses after a commit on a promoted branch, and when a branch name is in the way',
  async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.commit(feat);
    for (const args of [
      ['rename', 'feat', 'other'],
      ['delete', 'feat', '--delete-branch'],
    ]) {
      await world.json(main, ...args);
      world.git(main, 'branch', 'feat/x');
      await expectRefusal(world, main, ['undo'], 'beside the branch feat/x');
      world.git(main, 'branch', '-D', 'feat/x');
      await world.json(main, 'undo');
    }
    await world.json(main, 'promote', 'feat');
    world.commit(main);
    await expectRefusal(world, main, ['undo'], 'new commits');
  },
);

test('when its branch has moved on, a worktree is restored detached', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const head = world.commit(feat);
  world.edit(feat, { wip: '' });
  await world.json(main, 'delete', 'feat', '--force');
  world.git(main, 'branch', '-f', 'feat', 'main');
  await expectRefusal(world, main, ['undo'], 'the branch feat has moved');
  expect(await world.json(main, 'trash', 'restore', 'feat')).toMatchObject({ branch: null });
  expect([world.head(feat), world.git(feat, 'status', '--porcelain')]).toEqual([head, '?? wip']);
});

test('sync-files never puts a link, or a file, in the place of a real file or folder', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.edit(main, { '.wt': 'copy: [.env, cache]', '.env': 'secret', 'cache/x': '' });
  world.edit(feat, { cache: '' });
  world.run('ln', ['-s', '../../shop/.env', join(feat, '.env')]);
  const before = repositoryState(world, main);
  for (const pair of [
    ['feat', 'main'],
    ['main', 'feat'],
  ])
    expect(await world.json(main, 'sync-files', ...pair)).toEqual({ files: [] });
  expect(repositoryState(world, main)).toEqual(before);
});

test('a file name that is not UTF-8 is refused rather than mishandled', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.run('sh', ['-c', 'touch "$(printf "caf\\351")" && git add -A && git commit -m Latin'], { cwd: feat });
  expect(await world.lwt(main, 'absorb', 'feat')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('not valid UTF-8'),
  });
  expect(world.git(main, 'status', '--porcelain')).toBe('');
});

test('worktree_dir with an unset variable is an error, and a tracked folder is not hidden from git', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { 'src/a': '' });
  world.config('worktree_dir: $NOPE/x');
  expect(await world.lwt(main, 'create', 'a')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('NOPE'),
  });
  world.config('worktree_dir: src');
  await world.json(main, 'create', 'tree');
  world.edit(main, { 'src/new': '' });
  expect(world.git(main, 'status', '--porcelain')).toBe('?? src/new');
});
