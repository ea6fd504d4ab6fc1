import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { HOSTILE } from '../support/scenes/commands.ts';
import { NUSHELL } from '../support/tmux.ts';

test('switch goes by a part of a name, an index or a repository, and can keep the subfolder', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { 'apps/web/page': '' });
  const [login, search] = ['fix-login', 'fix-search'].map((name) => world.worktree(main, name));
  const went = async (cwd: string, name: string) => (await world.lwt(cwd, 'switch', name)).stdout.trim();
  expect([
    await went(`${main}/apps/web`, 'LOG'),
    await went(main, '2'),
    await went(world.home, 'shop'),
    await went(world.home, 'shop:sea'),
  ]).toEqual([login, search, main, search]);
  expect((await world.lwt(main, 'switch', 'ix-')).code).toBe(2);
  world.config('keep_subfolder: true');
  expect(await went(`${main}/apps/web`, 'login')).toBe(`${login}/apps/web`);

  world.edit(search, { new: '' });
  world.git(main, 'config', 'branch.fix-login.lwt-parent', 'fix-search');
  const listed = async (...args: string[]) =>
    (await world.json(world.home, '--repo', 'shop', 'list', ...args)).map(
      ({ name, dirty }) => `${name} ${dirty}`,
    );
  expect([
    await listed('fix', '--state', 'clean'),
    await listed('--base', 'main'),
    await listed('sea', '--no-status'),
  ]).toEqual([['fix-login false'], ['fix-search true'], ['fix-search null']]);
});

test('status shows one worktree, and --format answers from a cache that it renews', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const feat = world.worktree(main, 'feat', 'a#(b)');
  const line = async (cwd = feat) =>
    (await world.lwt(cwd, 'status', '--format', '{branch} {changes} {agent}|', '--escape', 'tmux')).stdout;
  expect([await line(), await line(world.home)]).toEqual(['a##(b)|\n', '']);
  world.edit(feat, { new: '' });
  const cache = `${main}/.git/worktrees/feat/lwt-status.json`;
  world.write(cache, world.read(cache).replace(/"at":\d+/, '"at":0'));
  expect(await line()).toBe('a##(b)|\n');
  await expect.poll(() => world.read(cache)).toContain('?1');
  expect(await line()).toBe('a##(b) ?1|\n');
  expect((await world.lwt(main, 'status', 'feat')).stdout).toMatch(
    /^Branch +a#\(b\).*^Changes +\?1\n +\?\? new/ms,
  );
});

test('env is text to every shell', async () => {
  const world = new InProcessWorld();
  const odd = world.worktree(world.repository(), `it's "\\${HOSTILE}`, 'odd');
  for (const shell of ['bash', 'zsh', 'fish', ...(NUSHELL ? ['nu'] : [])]) {
    const script = `${(await world.lwt(odd, 'env', '--shell', shell)).stdout}\nprintenv WORKTREE_PATH`;
    expect(world.run(shell === 'nu' ? NUSHELL : shell, ['-c', script], { cwd: odd })).toBe(odd);
  }
  expect(world.read(odd, 'p')).toBeUndefined();
});
