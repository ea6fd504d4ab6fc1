import { test } from 'vitest';
import { lines, scene } from '../support/scenes/radar.ts';

test('rows are marked as conflicts come and go, and the view shows the hunks and an order', async () => {
  const { world, main, trees } = scene('wide', 'top', 'end');
  world.commit(trees[0], { app: lines('app', { 0: 'wide top', 11: 'wide end' }) });
  world.commit(trees[1], { app: lines('app', { 0: 'only top' }) });
  world.edit(trees[2], { app: lines('app', { 11: 'only end' }) });
  const screen = await world.open(main, { rows: 50 });
  await screen.see('✗ wide', '✗ top', '✗ end', '3 would conflict');
  await screen.press('V');
  await screen.see(
    'Conflict radar',
    '✗ app: 3 worktrees',
    /wide +with end, top/,
    /<<<<<<< end[^\n]*\n.*only end/,
  );
  await screen.select('wide');
  await screen.see('wide with end');
  await screen.press('Tab');
  await screen.see('wide with top', 'only top');
  await screen.press('o');
  await screen.see(/3\. wide +meets/);
  await screen.press('q');
  await screen.seeNo('Absorb in this order');
  await screen.press('Enter');
  await screen.seeNo('Conflict radar');
  await screen.seeSelected('wide');
  world.git(trees[1], 'reset', '--hard', 'main');
  await screen.seeNo('✗ top');
  await screen.see('✗ wide');
  // The file is modified already, so this changes no status.
  world.edit(trees[2], { app: lines('app', { 5: 'elsewhere' }) });
  await screen.seeNo('✗');
});

test('a key in the radar syncs a worktree, and the header tells its real conflict apart', async () => {
  const { world, main, trees } = scene('late');
  world.commit(trees[0], { app: 'late\n' });
  world.commit(main, { app: 'main\n' });
  const screen = await world.open(main, { columns: 140 });
  await screen.press('V');
  await screen.see('late with main', '<<<<<<< main', '>>>>>>> late');
  await screen.press('s');
  await screen.see('1 in conflict · 1 would conflict', 'rebasing 1/1');
});
