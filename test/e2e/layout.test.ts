import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

const dividerColumn = (screen) => screen.text().split('\n')[1].indexOf('╮╭');

test("the home screen shows the worktree's uncommitted changes, or else those since its base", async () => {
  const world = new World();
  const { feat } = world.withFeat();
  world.commit(feat, { done: 'committed line\n' });
  const screen = await world.open(feat);
  await screen.see('feat since its base', '+committed line');
  await screen.seeNo(/Name +Branch/);
  world.edit(feat, { draft: 'new line\n' });
  await screen.see('feat, uncommitted', '+new line');
});

test('in a small window the focused pane grows, and long lines wrap', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(
    main,
    Object.fromEntries(Array.from({ length: 16 }, (_, n) => [`f${n + 10}`, `${'word '.repeat(20)}end\n`])),
  );
  const screen = await world.open(main, { columns: 80, rows: 24 });
  await screen.type('2');
  await screen.see('?? f10', '?? f25', 'word end');
});

test('layout_sizes, keys and dragging move the divider', async () => {
  const world = new World();
  world.config('layout_sizes: {worktrees: 30}');
  const screen = await world.open(world.repository(), { columns: 100 });
  expect(dividerColumn(screen)).toBe(29);
  await screen.type('))');
  await expect.poll(() => dividerColumn(screen)).toBe(39);
  await screen.type('\x1b[<0;40;8M\x1b[<32;60;8M');
  await expect.poll(() => dividerColumn(screen)).toBe(59);
});

test('the mouse presses hints, chooses from menus, closes dialogs and opens rows', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, { draft: '' });
  const screen = await world.open(main);
  await screen.mouse('c create');
  await screen.mouse('New branch from main');
  await screen.see(/Branch +…/);
  await screen.mouse('[1] Worktrees');
  await screen.seeNo(/Branch +…/);
  const lines = screen.text().split('\n');
  const row = lines.findIndex((line) => line.includes('?? draft'));
  screen.typeAhead(`\x1b[<0;${lines[row].indexOf('?? draft') + 1};${row + 1}M`.repeat(2));
  await screen.see('Uncommitted changes');
});

test('every field takes the same editing keys', async () => {
  const world = new World();
  const screen = await world.open(world.repository());
  await screen.type('!add 界 flow');
  await screen.press('Home');
  await screen.type('feat: ');
  await screen.see('> feat: add 界 flow');
  await screen.press('M-f', 'Right', 'DC', 'C-d', 'Right', 'C-k');
  await screen.type('ix');
  await screen.see(/> feat: add fix +│/);
});
