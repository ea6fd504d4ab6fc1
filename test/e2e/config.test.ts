import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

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
  await screen.press('Down');
  await expect.poll(colors).toContain(monokai);
  await screen.press('Escape');
  await expect.poll(colors).toContain(nord);
  await screen.palette('Choose a theme');
  await screen.enter('monok');
  await screen.see('Theme saved');
  expect(readFileSync(real, 'latin1')).toBe(original.toString('latin1').replace('"nord"', 'monokai'));
  expect(lstatSync(join(world.home, '.config/lwt/config.yaml')).isSymbolicLink()).toBe(true);
});

test("choosing a theme leaves LazyWorktree's file alone and keeps its settings", async () => {
  const world = new World();
  world.config('editor: vi # mine', 'lazyworktree/config.yaml');
  const screen = await world.open(world.repository());
  await screen.palette('Choose a theme');
  await screen.enter('nord');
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
