import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

function threeWorktrees() {
  const world = new World();
  const main = world.repository();
  const [one, two] = [world.worktree(main, 'one'), world.worktree(main, 'two', 'topic/second')];
  return { world, main, one, two };
}

test('status and log follow the selection', async () => {
  const { world, main, two } = threeWorktrees();
  world.origin(main);
  world.commit(two, undefined, 'Pushed work');
  world.git(two, 'push', '-u', 'origin', 'HEAD');
  world.commit(two, undefined, 'Local work');
  world.edit(two, { 'src/deep/a.ts': '', 'src/deep/b.ts': '', 'README.md': 'edited' });
  world.git(two, 'add', 'src/deep/a.ts');
  const screen = await world.open(main);
  await screen.see('shop', 'No uncommitted changes');
  await screen.press('End');
  await screen.see(
    /two +topic\/second +\+1 ~1 \?1 +↑1 +↑2/,
    '↑1 origin/topic/second',
    '▾ src/deep/',
    'A  a.ts',
    '?? b.ts',
    ' M README.md',
  );
  await screen.see(/↑● \w{7} TA Local work +now/, / {2}● \w{7} TA Pushed work/, / {4}\w{7} TA First commit/);
  await screen.press('2', 'Enter');
  await screen.see('Diff src/deep');
  await screen.press('1');
  await screen.see('▸ src/deep/ 2');
  await screen.seeNo('A  a.ts');
});

test('panes, zoom, layout and sort', async () => {
  const { world, main, two } = threeWorktrees();
  world.run('git', ['commit', '--allow-empty', '-m', 'Later'], {
    cwd: two,
    env: { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' },
  });
  await world.json(main, 'switch', 'one');
  const screen = await world.open(main);
  await screen.see(/one .*\n.*shop .*\n.*two /);
  await screen.press('s');
  await screen.see('by path', /shop .*\n.*one .*\n.*two /);
  await screen.press('s');
  await screen.see('by last commit', /Name.*\n.*two /);
  await screen.seeSelected('shop');
  await screen.press('Tab', ']', '=');
  await screen.seeNo('[1] Worktrees');
  await screen.see('[3] Log');
  await screen.press('[');
  await screen.see('[2] Status');
  await screen.press('2', 'L');
  await screen.see('[1] Worktrees', /\[2\] Status.*\[3\] Log/);
});

test('filter and search work in every pane', async () => {
  const { world, main } = threeWorktrees();
  world.edit(main, { 'apple.ts': '', 'berry.ts': '', 'grape.ts': '' });
  for (const subject of ['Fix alpha', 'Add beta', 'Fix gamma']) world.commit(main, undefined, subject);
  const screen = await world.open(main);
  await screen.type('fSECOND\r');
  await screen.see('filter SECOND [esc] clear', '1 of 1');
  await screen.press('Escape');
  await screen.see('3 of 3');
  await screen.press('Home', '2');
  await screen.see('berry.ts');
  await screen.type('fap\r');
  await screen.seeNo('berry.ts');
  await screen.type('3');
  await screen.see('Add beta');
  await screen.type('/fix\rn');
  await screen.seeSelected('Fix alpha');
  await screen.press('N');
  await screen.seeSelected('Fix gamma');
  await screen.type('fzzz');
  await screen.see('Nothing matches "zzz"');
});

test('the filter field edits like a line of text', async () => {
  const { world, main } = threeWorktrees();
  const screen = await world.open(main, { args: '--search-auto-select' });
  await screen.type('to🎉');
  await screen.press('BSpace', 'Left', 'w');
  await screen.see('Filter: two ');
  await screen.press('C-u', 'Up', 'M-p');
  await screen.see('Filter: shop main');
  await screen.press('M-n');
  await screen.see('Filter: one ');
});

test('the log loads in pages, and a search reaches past them', async () => {
  const world = new World();
  const main = world.repository();
  const commits = Array.from(
    { length: 450 },
    (_, n) =>
      `commit refs/heads/main\ncommitter A <a@b> ${2e9 + n} +0000\ndata <<END\nStep ${n}.\nEND\n${n ? '' : 'from main^0\n'}`,
  );
  world.run('git', ['fast-import'], { cwd: main, input: commits.join('') });
  const screen = await world.open(main);
  await screen.see('1 of 100+');
  await screen.press('3', 'End');
  await screen.see('100 of 300+');
  await screen.type('/step 7.\r');
  await screen.seeSelected('Step 347.');
  await screen.type('/first\r');
  await screen.see('451 of 451');
});

test('the mouse focuses, selects and scrolls', async () => {
  const { world, main, two } = threeWorktrees();
  world.commit(two, undefined, 'Only in two');
  const screen = await world.open(main);
  await screen.mouse('topic/second');
  await screen.see('Only in two');
  await screen.mouse('First commit');
  await screen.seeSelected('First commit');
  await screen.mouse('Changes', 64);
  await screen.seeSelected('one');
});

test('help lists the keys and can be searched', async () => {
  const screen = await ((world) => world.open(world.repository(), { columns: 80, rows: 24 }))(new World());
  await screen.press('?');
  await screen.see('Worktrees pane', /enter +Jump to the worktree/);
  await screen.type('fown yet\r');
  await screen.see(/fresh +The branch has no commit/);
  await screen.press('q');
  await screen.seeNo('Help');
});

test('resizing leaves no debris, and a tiny window does no harm', async () => {
  const { world, main } = threeWorktrees();
  const screen = await world.open(main, { columns: 80, rows: 24 });
  await screen.see('First commit', /two +clean +fresh +now/, /one +clean +fresh +now/, /shop clean +now/);
  const original = screen.text();
  for (const [columns, rows, shown] of [
    [200, 50, 'topic/second'],
    [40, 10, /^╰─+ 1 of 3 ─╯$/m],
    [18, 3, 'too small'],
    [2, 2, 'W…'],
  ] as const) {
    screen.resize(columns, rows);
    await screen.see(shown);
  }
  screen.resize(80, 24);
  await expect.poll(() => screen.text()).toBe(original);
});

test('under NO_COLOR nothing is coloured, and the selection still shows', async () => {
  const { world, main } = threeWorktrees();
  const screen = await world.open(main, { env: { NO_COLOR: '1', CI: 'true' } });
  await screen.see('First commit');
  const codes = screen
    .text('-e')
    .match(/(?<=\x1b\[)[\d;]+(?=m)/g)
    .flatMap((list) => list.split(';'));
  expect(codes).toContain('7');
  expect(codes.filter((code) => /^(3[0-8]|4[0-8]|9\d|10\d)$/.test(code))).toEqual([]);
});

test('outside a repository it offers the ones it has seen', async () => {
  const { world, main, one } = threeWorktrees();
  await world.json(main, 'list');
  await world.json(world.repository('other'), 'list');
  const screen = await world.open(world.home);
  await screen.see('Not in a repository', /other.*\n.*shop/);
  await screen.press('j', 'Enter', 'j', 'Enter');
  await screen.see(one, 'exit=0');
});
