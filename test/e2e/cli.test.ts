import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('list reports every field of the contract', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.git(feat, 'push', '-u', 'origin', 'feat');
  const head = world.commit(feat, { a: '1', b: '1' });
  world.edit(feat, { a: '2', b: '2', c: '' });
  world.git(feat, 'add', 'a');
  expect(await world.listed(feat, 'feat')).toMatchObject({
    name: 'feat',
    path: feat,
    branch: 'feat',
    head,
    is_main: false,
    is_current: true,
    locked: false,
    prunable: false,
    dirty: true,
    staged: 1,
    modified: 1,
    untracked: 1,
    conflicted: 0,
    upstream: 'origin/feat',
    ahead: 1,
    behind: 0,
    base_ahead: 1,
    base_behind: 0,
    merged: false,
    last_active: new Date(world.git(feat, 'log', '-1', '--format=%cI')).toISOString(),
  });
  expect((await world.lwt(feat, 'ls')).stdout).toMatch(/\* {2}feat +\+1 ~1 \?1 +↑1 +↑1 +now/);
  expect((await world.lwt(feat, 'list', '--pristine')).stdout).toBe(`${main}\n${feat}\n`);
});

test('switch takes a name, branch, path, prefix, - and ^', async () => {
  const world = new World();
  const main = world.repository();
  const login = world.worktree(main, 'login', 'feature/auth');
  const long = world.worktree(main, 'login-long');
  expect((await world.lwt(main, 'switch', '-')).code).toBe(7);
  for (const name of ['login', 'feature/auth', '../trees/login', 'feat']) {
    expect(await world.lwt(main, 'switch', name)).toEqual({ code: 0, stdout: `${login}\n`, stderr: '' });
  }
  expect((await world.lwt(login, 'go', 'login-')).stdout).toBe(`${long}\n`);
  expect((await world.lwt(long, 'switch', '-')).stdout).toBe(`${login}\n`);
  expect((await world.lwt(login, 'switch', '-')).stdout).toBe(`${long}\n`);
  expect((await world.lwt(long, 'switch', '^')).stdout).toBe(`${main}\n`);
  expect((await world.lwt(long, 'switch')).stdout).toBe(`${long}\n`);
});

describe('a failure is one line and the right exit code', () => {
  test.each([
    [['switch', 'nope'], 7, /No worktree is named "nope".*shop, feat/],
    [['lisst'], 2, /Did you mean list/],
    [['list', '--jsno'], 2, /Unknown option.*lwt list --help/],
    [['list', 'one', 'extra'], 2, /Too many arguments/],
    [['shell-init', 'csh'], 2, /bash, zsh, fish/],
    [['list', '--repo', '/no/such'], 4, /is not a folder/],
    [[], 2, /needs a terminal/],
  ])('lwt %j', async (args, code, message) => {
    const world = new World();
    const result = await world.lwt(world.withFeat().main, ...args);
    expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr.trimEnd().split('\n')).toHaveLength(1);
  });

  test('outside a repository, also as JSON', async () => {
    const world = new World();
    expect(await world.lwt(world.home)).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('not in a git repository'),
    });
    const { code, stdout } = await world.lwt(world.home, 'list', '--json');
    expect([code, JSON.parse(stdout)]).toEqual([
      4,
      { error: { code: 'not_a_repository', message: expect.any(String), hint: expect.any(String) } },
    ]);
  });

  test('without git', async () => {
    const world = new World();
    const { done } = world.start(world.repository(), ['list'], { env: { PATH: world.bin } });
    expect(await done).toEqual({
      code: 1,
      stdout: '',
      stderr: 'lwt: git was not found on your PATH. Install git 2.31 or newer.\n',
    });
  });

  test('a worktree whose folder is gone', async () => {
    const world = new World();
    const { main, feat } = world.withFeat();
    rmSync(feat, { recursive: true });
    expect(await world.lwt(main, 'switch', 'feat')).toMatchObject({ code: 7, stdout: '' });
  });
});

test('a closed pipe is not an error', async () => {
  const world = new World();
  const { child, done } = world.start(world.repository(), ['list']);
  child.stdout.destroy();
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('it starts in a folder that has been deleted', () => {
  const world = new World();
  const main = world.repository();
  const cwd = world.folder('shop/gone');
  expect(world.run('bash', ['-c', 'rmdir ../gone; lwt list --pristine'], { cwd })).toBe(main);
});

describe('stored files', () => {
  test('a damaged one is set aside, and a newer one left alone', async () => {
    const world = new World();
    const { main } = world.withFeat();
    const visits = world.write(join(main, '.git/lwt/visits.json'), '{"version": 1, "da');
    expect(await world.lwt(main, 'switch', 'feat')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('damaged'),
    });
    const kept = readdirSync(join(main, '.git/lwt')).find((name) => name.includes('damaged'));
    expect(readFileSync(join(main, '.git/lwt', kept), 'utf8')).toBe('{"version": 1, "da');
    world.write(visits, '{"version": 99}');
    expect(await world.lwt(main, 'switch', 'feat')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('newer lwt'),
    });
    expect(readFileSync(visits, 'utf8')).toBe('{"version": 99}');
  });

  test("a dead process's lock is cleared, and processes at once lose no update", async () => {
    const world = new World();
    const main = world.repository();
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    for (const name of names) world.worktree(main, name);
    const { hostname } = await import('node:os');
    symlinkSync(
      `${world.run('sh', ['-c', 'echo $$'])}@${hostname()}`,
      join(world.folder('shop/.git/lwt'), 'visits.json.lock'),
    );
    await Promise.all(names.map((name) => world.json(main, 'switch', name)));
    expect(JSON.parse(readFileSync(join(main, '.git/lwt/visits.json'), 'utf8')).data.sort()).toEqual([
      '.',
      ...names,
    ]);
  });

  test('a damaged code cache only costs speed', async () => {
    const world = new World({ sharesCodeCache: false });
    const main = world.repository();
    const expected = await world.lwt(main, 'list', '--pristine');
    const folder = join(world.home, '.cache/lwt/code');
    const [cache] = readdirSync(folder).flatMap((name) => (name.endsWith('-list') ? join(folder, name) : []));
    world.write(cache, readFileSync(cache).subarray(0, 5000));
    expect(await world.lwt(main, 'list', '--pristine')).toEqual(expected);
    expect(readFileSync(cache).length).toBeGreaterThan(5000);
  });
});
