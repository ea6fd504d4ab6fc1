import { existsSync, lstatSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { filesIn, makeMess, repositoryState } from '../../support/state.ts';
import { longTest } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

const home = (world: World, ...parts: string[]) => join(world.home, '.local/share/worktrees', ...parts);
const upstreamOf = (world: World, branch: string, cwd: string) =>
  world.git(cwd, 'for-each-ref', '--format=%(upstream:short)', `refs/heads/${branch}`);

test('names: kept when git accepts them, slugged otherwise, and never outside the folder', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  for (const [typed, branch, folder] of [
    ['feature/auth', 'feature/auth', 'feature-auth'],
    ['feature-auth', 'feature-auth', 'feature-auth-2'],
    ['release-1.2', 'release-1.2', 'release-1.2'],
    ['исправить ошибку: 日本', 'исправить-ошибку-日本', 'исправить-ошибку-日本'],
    ['../x', 'x', 'x'],
    ['--force', 'force', 'force'],
  ]) {
    expect(await world.lwt(main, 'create', '--', typed)).toEqual({
      code: 0,
      stdout: `${home(world, 'shop', folder)}\n`,
      stderr: '',
    });
    expect(world.git(home(world, 'shop', folder), 'branch', '--show-current')).toBe(branch);
  }
  expect((await world.lwt(main, 'create', '../..')).code).toBe(2);
  expect(await world.lwt(main, 'create', 'x/y')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('beside the branch x'),
  });
  world.config('branch_name_style: slug\nbranch_prefix: me/');
  expect(await world.json(main, 'create', 'user@domain/fix.it')).toMatchObject({
    name: 'user-domain-fix-it',
    branch: 'me/user-domain-fix-it',
  });
});

test('the base is the current branch, base_branch, or what is given', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const tip = world.commit(feat);
  world.git(main, 'tag', 'feat', 'main');
  world.git(main, 'tag', 'v1', tip);
  const startOf = async (cwd: string, ...args: string[]) =>
    world.head((await world.json(cwd, 'create', ...args)).path);
  expect(await startOf(feat, 'a')).toBe(tip);
  expect(await startOf(main, 'b', '--from-branch', 'feat')).toBe(tip);
  expect(await startOf(feat, 'c', '--from-branch', 'HEAD~1')).toBe(world.head(main));
  expect(await world.json(main, 'create', 'd', '--detach', '--from-branch', 'v1')).toMatchObject({
    branch: null,
  });
  expect((await world.lwt(main, 'create', 'e', '--from-branch', 'nope')).code).toBe(7);
  world.config('base_branch: main');
  expect(await startOf(feat, 'f')).toBe(world.head(main));
});

test('remote branches: tracked when meant, and only then', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.origin(main);
  world.origin(main, 'fork');
  world.git(main, 'push', 'origin', 'main:solo', 'main:shared');
  world.git(main, 'push', 'fork', 'main:shared');
  await world.json(main, 'create', 'new', '--from-branch', 'origin/main');
  expect(upstreamOf(world, 'new', main)).toBe('');
  expect(await world.json(main, 'switch', 'solo')).toMatchObject({ branch: 'solo' });
  expect(upstreamOf(world, 'solo', main)).toBe('origin/solo');
  expect(await world.lwt(main, 'switch', 'shared')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('origin/shared or fork/shared'),
  });
  world.git(main, 'config', 'checkout.defaultRemote', 'fork');
  await world.json(main, 'switch', 'shared');
  expect(upstreamOf(world, 'shared', main)).toBe('fork/shared');
  expect(await world.lwt(main, 'switch', 'brand-new')).toMatchObject({
    code: 7,
    stderr: expect.stringContaining('--create'),
  });
  expect(await world.json(main, 'switch', '--create', 'brand-new')).toMatchObject({ branch: 'brand-new' });
});

test('a branch that is checked out says where; one whose folder is gone can be made again', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  expect(await world.lwt(main, 'create', 'feat')).toMatchObject({
    code: 5,
    stderr: expect.stringMatching(`${feat}.*lwt switch feat`),
  });
  const unplugged = world.worktree(main, 'usb');
  world.git(main, 'worktree', 'lock', unplugged);
  for (const path of [feat, unplugged]) rmSync(path, { recursive: true });
  await world.json(main, 'create', 'feat');
  expect(await world.json(main, 'list')).toMatchObject([
    {},
    { name: 'feat', dirty: false },
    { name: 'usb', locked: true },
  ]);
});

test('a creation that fails midway takes back only what lwt made', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, 'branch', 'mine');
  const before = repositoryState(world, main);
  world.write(join(main, '.git/info/attributes'), '* filter=broken\n');
  for (const setting of ['smudge false', 'clean cat', 'required true'])
    world.git(main, 'config', '--global', ...`filter.broken.${setting}`.split(' '));
  for (const name of ['new', 'mine'])
    expect(await world.lwt(main, 'create', name)).toMatchObject({ code: 1, stdout: '' });
  expect(repositoryState(world, main)).toEqual(before);
  expect(existsSync(home(world, 'shop/new'))).toBe(false);
});

test('two repositories of one name never share a folder', async () => {
  const world = new InProcessWorld();
  const paths = [];
  for (const parent of ['one', 'two'])
    paths.push((await world.json(world.repository(`${parent}/shop`), 'create', parent)).path);
  expect(paths).toEqual([home(world, 'shop/one'), expect.stringMatching(/\/shop-\w{6}\/two$/)]);
});

test('--with-change moves everything across as it was, without the stash, and undo moves it back', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  makeMess(world, main);
  const before = repositoryState(world, main);
  const { path } = await world.json(main, 'create', 'moved', '--with-change');
  const { 'data.db': ignored, ...carried } = before.worktrees[0].files;
  expect(filesIn(path)).toEqual(carried);
  expect(world.git(path, 'status', '--porcelain=v2', '-uall')).toBe(before.worktrees[0].status);
  expect([
    world.git(main, 'status', '--porcelain'),
    world.git(main, 'stash', 'list'),
    filesIn(main)['data.db'],
  ]).toEqual(['', '', ignored]);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
});

test('branch_name_script names a worktree for changes', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.edit(main, { 'new.txt': 'Fix The Thing\n' });
  world.config('branch_name_script: grep "^+Fix"');
  expect(await world.json(main, 'create', '--with-change')).toMatchObject({ branch: 'Fix-The-Thing' });
});

describe('ready to work in', () => {
  test('shared files: no other worktree, no tracked file, nothing from outside', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    world.commit(main, {
      'app/x': 'tracked\n',
      '.gitignore': '.env\ncache/\n*.local\n',
      '.worktreeinclude': '*.local\nnot-ignored\n',
    });
    world.edit(main, {
      'app/.env': 'secret',
      'app/x': 'edited',
      'cache/big': '',
      'a.local': 'a',
      'not-ignored': '',
    });
    world.write(world.path('outside/key'), 'private');
    symlinkSync(world.path('outside'), join(main, 'way-out'));
    world.config('worktree_dir: $LWT_REPO_PATH/.worktrees');
    world.edit(main, {
      '.wt': 'copy: [app, "**/.env", .worktrees, ../outside/key, "way-out/*"]\nsymlink: [cache]',
    });
    await world.json(main, 'create', 'first');
    const { path } = await world.json(main, 'create', 'second');
    expect(path).toBe(join(main, '.worktrees/second'));
    expect(Object.keys(filesIn(path)).sort()).toEqual([
      '.gitignore',
      '.worktreeinclude',
      'README.md',
      'a.local',
      'app/.env',
      'app/x',
      'cache',
    ]);
    expect([world.read(path, 'app/x'), readlinkSync(join(path, 'cache'))]).toEqual([
      'tracked\n',
      join(main, 'cache'),
    ]);
    expect(world.git(main, 'status', '--porcelain')).not.toContain('.worktrees');

    world.edit(main, { 'app/.env': 'rotated' });
    expect(await world.json(main, 'sync-files', 'main', 'second')).toEqual({ files: ['app/.env'] });
    expect(world.read(path, 'app/.env')).toBe('rotated');
    await world.json(main, 'undo');
    expect(world.read(path, 'app/.env')).toBe('secret');
  });

  test("hooks run in order, the repository's only once trusted", async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    world.edit(main, { '.env': '' });
    world.config('init_commands: [link_topsymlinks, "echo mine $WORKTREE_INDEX | tee -a log"]');
    world.commit(main, { '.wt': 'init_commands: [echo theirs >> log]' });
    const first = await world.lwt(main, 'create', 'a');
    expect(first).toMatchObject({
      code: 0,
      stdout: `${home(world, 'shop/a')}\n`,
      stderr: expect.stringMatching(/skipped.*lwt trust[\s\S]*mine 1/),
    });
    expect([
      world.read(home(world, 'shop/a/log')),
      lstatSync(home(world, 'shop/a/.env')).isSymbolicLink(),
    ]).toEqual(['mine 1\n', true]);
    await world.json(main, 'create', 'b', '--trust', '--exec', 'echo extra >> log');
    expect(world.read(home(world, 'shop/b/log'))).toBe('mine 2\ntheirs\nextra\n');
    await world.json(main, 'create', 'c', '--no-hooks');
    expect(world.read(home(world, 'shop/c/log'))).toBeUndefined();
    for (const _ of 'cb') await world.json(main, 'undo');
    expect(existsSync(home(world, 'shop/b'))).toBe(false);
  });

  test('a failed init hook keeps the worktree and can be run again', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    world.config('init_commands: ["echo trying; test -e $MAIN_WORKTREE_PATH/ok"]');
    expect(await world.lwt(main, 'create', 'a')).toMatchObject({
      code: 1,
      stdout: `${home(world, 'shop/a')}\n`,
      stderr: expect.stringMatching(/^trying$[\s\S]*lwt init a/m),
    });
    world.edit(main, { ok: '' });
    await world.json(main, 'init', 'a');
  });

  test('a lockfile leads to an offer, not to an install', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    world.commit(main, { 'package-lock.json': '{}' });
    expect((await world.lwt(main, 'create', 'a')).stderr).toContain('npm ci');
  });

  longTest('initialised submodules come along, and survive rename, delete and undo', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    for (const name of ['used', 'unused'])
      world.git(main, '-c', 'protocol.file.allow=always', 'submodule', 'add', world.repository(name), name);
    world.git(main, 'commit', '-m', 'Submodules');
    world.git(main, 'submodule', 'deinit', 'unused');
    const { path } = await world.json(main, 'create', 'a');
    expect(Object.keys(filesIn(path)).filter((file) => file.includes('/'))).toEqual(['used/README.md']);
    expect(world.git(join(path, 'used'), 'remote', 'get-url', 'origin')).toBe(world.path('used'));
    const moved = await world.json(main, 'move', 'a', world.path('much/deeper/a'));
    const inner = world.commit(join(moved.path, 'used'));
    await world.json(main, 'delete', 'a', '--force');
    for (const _ of ['delete', 'move']) await world.json(main, 'undo');
    expect([world.head(join(path, 'used')), world.git(path, 'status', '--porcelain')]).toEqual([
      inner,
      ' M used',
    ]);
  });
});

test('clone makes a bare layout that fetches and tracks', async () => {
  const world = new InProcessWorld();
  const source = world.repository('source', 'trunk');
  world.git(source, 'branch', 'other');
  const { path } = await world.json(world.root, 'clone', source, 'project');
  expect(await world.json(world.path('project'), 'list')).toMatchObject([
    { path, branch: 'trunk', upstream: 'origin/trunk', dirty: false },
  ]);
  world.commit(source);
  world.git(path, 'fetch');
  expect(await world.listed(path, 'trunk')).toMatchObject({ behind: 1 });
  await world.json(path, 'switch', 'other');
  expect(upstreamOf(world, 'other', path)).toBe('origin/other');
  for (const command of ['delete', 'absorb'])
    expect((await world.lwt(path, command, 'trunk', '--force')).code).toBe(5);
  expect((await world.lwt(world.root, 'clone', world.path('nothing'), 'failed')).code).toBe(1);
  expect(existsSync(world.path('failed'))).toBe(false);
});
