import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('each layer wins over the one before, and show names the source', async () => {
  const world = new World();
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
  const world = new World();
  const main = world.repository();
  expect(await world.lwt(main, 'list', '--config-file', 'nope.yaml')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('does not exist'),
  });
  world.config('layout: diagonal');
  expect(await world.lwt(main, 'list')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('config.yaml:1: layout needs one of'),
  });
  world.config('#'.repeat(1_100_000));
  expect(await world.lwt(world.home, 'config', 'check')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('1 MB'),
  });
});

test('init, edit, check and schema', async () => {
  const world = new World();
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

test('saving the file reloads a running lwt, and a broken edit keeps the last good config', async () => {
  const world = new World();
  const screen = await world.open(world.repository());
  world.config(
    'layout: top\ncustom_commands:\n  x: {command: "true", description: Frobnicate, show_help: true}',
  );
  await screen.see(/\[2\] Status.*\[3\] Log/, 'x Frobnicate');
  world.config('layout: default\nsort_mode: [oops');
  await screen.see(/Config not reloaded.*config.yaml:2/, /\[2\] Status.*\[3\] Log/);
});

test('the theme picker previews, and saves without touching anything else', async () => {
  const world = new World();
  const original = Buffer.from('# caf\xe9\r\ntheme:   "nord"  # mine\r\neditor: vi\r\n', 'latin1');
  const real = world.write(world.path('dotfiles/lwt.yaml'), original);
  symlinkSync(real, join(world.folder('home/.config/lwt'), 'config.yaml'));
  const screen = await world.open(world.repository(), { env: { COLORTERM: 'truecolor' } });
  const [nord, monokai] = ['136;192;208m╭', '174;129;255m╭'];
  const colors = () => screen.text('-e').replace(/\x1b\[48[\d;]+m/g, '');
  await screen.palette('Choose a theme');
  await screen.seeSelected('nord');
  screen.press('Down');
  await expect.poll(colors).toContain(monokai);
  screen.press('Escape');
  await expect.poll(colors).toContain(nord);
  await screen.palette('Choose a theme');
  screen.enter('monok');
  await screen.see('Theme saved');
  expect(readFileSync(real, 'latin1')).toBe(original.toString('latin1').replace('"nord"', 'monokai'));
  expect(lstatSync(join(world.home, '.config/lwt/config.yaml')).isSymbolicLink()).toBe(true);
});

test("choosing a theme leaves LazyWorktree's file alone and keeps its settings", async () => {
  const world = new World();
  world.config('editor: vi # mine', 'lazyworktree/config.yaml');
  const screen = await world.open(world.repository());
  await screen.palette('Choose a theme');
  screen.enter('nord');
  await screen.see('Theme saved');
  expect(world.read('home/.config/lazyworktree/config.yaml')).toBe('editor: vi # mine');
  expect(world.read('home/.config/lwt/config.yaml')).toBe('editor: vi # mine\ntheme: nord\n');
});

test.each([
  ['xterm-256color', /[34]8;2;/],
  ['xterm', /[34]8;[25];/],
])('%s gets only colours that it has', async (TERM, forbidden) => {
  const world = new World();
  const screen = await world.open(world.repository(), { args: '--theme nord', env: { TERM } });
  expect(screen.text('-e')).toMatch(/\x1b\[3\d/);
  expect(screen.text('-e')).not.toMatch(forbidden);
});

test('doctor gives a fix for each finding', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  expect(await world.json(main, 'doctor')).toMatchObject({ ok: true });
  world.run('rm', ['-r', feat]);
  world.config('layout: diagonal');
  const { code, stdout } = await world.lwt(main, 'doctor', '--json');
  const { findings } = JSON.parse(stdout);
  expect([code, findings.filter(({ status }) => status === 'problem').map(({ check }) => check)]).toEqual([
    1,
    ['config', 'worktree'],
  ]);
  expect(findings.filter(({ status, fix }) => status !== 'ok' && !fix)).toEqual([]);
});
