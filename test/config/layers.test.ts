import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';

test('each layer wins over the one before, and show names the source', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.git(main, 'remote', 'add', 'origin', 'git@example.invalid:acme/shop.git');
  world.config(
    'editor: a\npager: a\nbranch_prefix: a\nbase_branch: a\ntheme: nord\ninit_commands: [one]',
    'lazyworktree/config.yml',
  );
  world.config('pager: b\nbranch_prefix: b', 'lazyworktree/acme-shop.yaml');
  world.edit(main, { '.wt': 'branch_prefix: c\nbase_branch: c\ninit_commands: [two]\ntrust_mode: always' });
  world.git(main, 'config', 'lw.base-branch', 'd');
  world.git(main, 'config', 'lw.theme', 'narna');
  expect(await world.json(main, 'config', 'show', '--theme', 'Monokai')).toMatchObject({
    editor: 'a',
    pager: 'b',
    branch_prefix: 'c',
    base_branch: 'd',
    theme: 'monokai',
    init_commands: ['one', 'two'],
    trust_mode: 'tofu',
  });
  const { stdout, stderr } = await world.lwt(main, 'config', 'show');
  expect(stdout).toMatch(/^pager: b +# ~\/.config\/lazyworktree\/acme-shop.yaml:1$/m);
  expect(stdout).toMatch(/^base_branch: d +# git config lw.base-branch$/m);
  expect(stderr).toContain('trust_mode cannot be set by a repository');
  world.config('editor: own');
  expect(await world.json(main, 'config', 'show')).toMatchObject({ editor: 'own', pager: 'b' });
  expect(
    await world.json(main, '--config-file', world.config('editor: named', 'other.yaml'), 'config', 'show'),
  ).toMatchObject({ editor: 'named' });
});

test('a wrong, missing or huge file exits with 2', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  expect(await world.lwt(main, 'list', '--config-file', 'nope.yaml')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('does not exist'),
  });
  world.config('merge_method: diagonal');
  expect(await world.lwt(main, 'list')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('config.yaml:1: merge_method needs one of'),
  });
  world.config('#'.repeat(1_100_000));
  expect(await world.lwt(world.home, 'config', 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('1 MB'),
  });
});

test('init, edit, check and schema', async () => {
  const world = new InProcessWorld();
  const { path } = await world.json(world.home, 'config', 'init');
  expect(readFileSync(path, 'utf8')).toBe(readFileSync('config.example.yaml', 'utf8'));
  expect((await world.lwt(world.home, 'config', 'init')).code).toBe(5);
  world.env.EDITOR = world.script('append', 'echo "keybindings: {x: git-refresj}" >> "$1"');
  expect(await world.json(world.home, 'config', 'edit')).toMatchObject({
    ok: true,
    warnings: [expect.stringContaining('Did you mean git-refresh?')],
  });
  expect((await world.json(world.home, 'config', 'schema')).properties.sort_mode.enum).toEqual([
    'path',
    'active',
    'switched',
  ]);
});

test('doctor gives a fix for each finding', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  expect(await world.json(main, 'doctor')).toMatchObject({ ok: true });
  world.run('rm', ['-r', feat]);
  world.config('merge_method: diagonal');
  const { code, stdout } = await world.lwt(main, 'doctor', '--json');
  const { findings } = JSON.parse(stdout);
  expect([code, findings.filter(({ status }) => status === 'problem').map(({ check }) => check)]).toEqual([
    1,
    ['config', 'worktree'],
  ]);
  expect(findings.filter(({ status, fix }) => status !== 'ok' && !fix)).toEqual([]);
});
