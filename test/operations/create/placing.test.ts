import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';

import { cloneForColleague } from '../../support/scenes/colleague.ts';

function withUnfetched() {
  const world = new InProcessWorld();
  const main = world.repository();
  const colleague = cloneForColleague(world, world.origin(main), 'main');
  const tip = world.commit(colleague);
  world.git(
    colleague,
    'push',
    'origin',
    'HEAD:refs/heads/theirs',
    'HEAD:refs/heads/more',
    'HEAD:refs/heads/pr-154',
  );
  return { world, main, tip };
}

test('a branch that was never fetched is found on the remote, unless that is turned off', async () => {
  const { world, main, tip } = withUnfetched();
  expect(world.head((await world.json(main, 'create', 'more', '--no-fetch')).path)).toBe(world.head(main));
  expect(world.head((await world.json(main, 'create', 'theirs')).path, '@{upstream}')).toBe(tip);
  world.git(main, 'update-ref', 'refs/remotes/origin/pr-154/deleted', 'HEAD');
  expect(world.head((await world.json(main, 'switch', 'pr-154')).path)).toBe(tip);
  world.git(main, 'remote', 'set-url', 'origin', world.path('gone'));
  expect(await world.lwt(main, 'create', 'new')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('origin could not be asked for new'),
  });
});

test('--track and --path name the upstream and the folder, and undo takes both away', async () => {
  const { world, main } = withUnfetched();
  expect(
    await world.json(main, 'create', 'review', '--track', 'origin/pr-154', '--path', '../here'),
  ).toMatchObject({ path: world.path('here'), branch: 'review' });
  expect(world.git(world.path('here'), 'rev-parse', '--abbrev-ref', '@{upstream}')).toBe('origin/pr-154');
  expect((await world.lwt(main, 'create', 'other', '--path', world.path('colleague'))).code).toBe(5);
  await world.json(main, 'undo');
  expect([existsSync(world.path('here')), world.git(main, 'branch', '--list', 'review')]).toEqual([
    false,
    '',
  ]);
});

test('a path template places a worktree, and a rename follows it, also in case alone', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.config('worktree_path_template: ../{repo}.{branch}');
  expect((await world.json(main, 'create', 'fix/login')).path).toBe(world.path('shop.fix-login'));
  world.git(main, 'config', 'core.ignorecase', 'true');
  expect((await world.lwt(main, 'create', 'Fix/Login')).stderr).toContain('ignores case');
  expect(await world.json(main, 'rename', 'fix/login', 'fix/Login')).toMatchObject({
    path: world.path('shop.fix-Login'),
    branch: 'fix/Login',
  });
  await world.json(main, 'undo');
  expect(world.git(world.path('shop.fix-login'), 'branch', '--show-current')).toBe('fix/login');
  await world.json(main, 'redo');
  expect(world.git(main, 'branch', '--format=%(refname:short)')).toBe('fix/Login\nmain');
});

test('copy leaves out what copy_exclude names; .env files and a missing hooks folder are mentioned once', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { '.gitignore': '.env*\ndata\n' });
  world.edit(main, { '.env': '', '.env.production': '', 'data/a': '', 'data/cache/b': '' });
  world.git(main, 'config', 'core.hooksPath', '.husky/_');
  expect((await world.lwt(main, 'create', 'one')).stderr).toMatch(
    /core\.hooksPath names \.husky\/_.*lacks \.env, \.env\.production/s,
  );
  expect((await world.lwt(main, 'create', 'two')).stderr).toBe('');
  world.config('copy: [".env*", data]\ncopy_exclude: ["*.production", cache/]');
  const { path } = await world.json(main, 'create', 'three');
  expect(world.git(path, 'ls-files', '-oi', '--exclude-standard')).toBe('.env\ndata/a');
});
