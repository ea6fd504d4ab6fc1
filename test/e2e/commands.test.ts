import { describe, expect, test } from 'vitest';
import { HOSTILE } from '../support/scenes/commands.ts';
import { World } from '../support/world.ts';

test('a command gets the terminal and its variables, and lwt comes back intact', async () => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, 'odd', HOSTILE);
  world.config(`custom_commands:
  alt+t: 'read -p "name? " name; echo $name $WORKTREE_BRANCH $WORKTREE_NAME $REPO_NAME $WORKTREE_INDEX $WORKTREE_PORT $MAIN_WORKTREE_PATH > out'`);
  const screen = await world.open(main);
  await screen.press('j', 'M-t');
  await screen.see(/^name\?/m);
  await screen.enter('quick');
  await screen.see('?? out');
  expect(world.read(odd, 'out')).toBe(`quick ${HOSTILE} odd shop 1 20010 ${main}\n`);
  expect(world.read(odd, 'p')).toBeUndefined();
  await screen.press('k');
  await screen.seeSelected('shop');
});

test('wait, show_output, Ctrl-C and a missing program', async () => {
  const world = new World();
  world.config(`custom_commands:
  s: {command: 'echo waited; exit 3', wait: true}
  f5: {command: 'echo paged; echo also >&2', show_output: true}
  space: 'echo started; cat'
  x: no-such-tool --flag`);
  const screen = await world.open(world.repository());
  await screen.press('s');
  await screen.see('waited', 'Exit code 3. Press any key');
  await screen.press('q');
  await screen.see('exited with code 3', 'by last switch');
  await screen.press('F5');
  await screen.see('paged', 'also', 'Press q to return');
  await screen.press('q');
  await screen.see('Worktrees');
  await screen.press('Space');
  await screen.see(/^started/m);
  await screen.press('C-c');
  await screen.see('Worktrees');
  await screen.press('x');
  await screen.see('no-such-tool was not found');
});

test('pane commands get the selection, and key bindings beat commands', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, { 'a b.txt': '' });
  world.config(`custom_commands:
  universal: {x: 'echo anywhere >> ../log', z: 'echo shadowed >> ../log'}
  status: {x: 'echo "$FILE_PATH" >> ../log'}
  log: {x: 'echo $COMMIT_SHA >> ../log'}
keybindings:
  universal: {z: nav-toggle-layout, q: none}`);
  const screen = await world.open(main);
  await screen.see('a b.txt', 'First commit');
  await screen.type('qx2x3xz');
  await screen.see(/\[2\] Status.*\[3\] Log/);
  expect(world.read('log')).toBe(`anywhere\na b.txt\n${world.head(main)}\n`);
});

test('! runs a typed command and remembers it; g opens lazygit', async () => {
  const world = new World();
  const main = world.repository();
  world.script('lazygit', 'pwd > ../lazygit-ran');
  const first = await world.open(main);
  await first.type('!echo $((6 * 7))\r');
  await first.see(/^42$/m, 'Press any key');
  const second = await world.open(main);
  await second.press('g');
  await expect.poll(() => world.read('lazygit-ran')).toBe(`${main}\n`);
  await second.see('Worktrees');
  await second.press('!', 'Up');
  await second.see('> echo $((6 * 7))');
});

test('the palette finds actions, commands and worktrees, recent ones first', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.config('custom_commands:\n  _hidden: {command: touch ../ran, description: Secret chore}');
  const screen = await world.open(main);
  await screen.press('C-p');
  await screen.type('nxt mtch');
  await screen.see(/Next match +Search with \/ first +n/);
  await screen.press('Enter', 'C-u');
  await screen.enter('schore');
  await expect.poll(() => world.read('ran')).toBe('');
  await screen.see('Worktrees');
  await screen.press('F1');
  await screen.see(/› ?Secret chore +recent/);
  await screen.enter('to feat');
  await screen.see(`${feat}\nexit=0`);
});

describe("a repository's commands", () => {
  const WT = 'custom_commands:\n  y: echo ran >> ../log\n  q: echo hijacked >> ../log\n';

  test('run only once trusted, and any change asks again', async () => {
    const world = new World();
    const main = world.repository();
    world.commit(main, { '.wt': WT.replace('y:', 'x:') });
    const screen = await world.open(main);
    await screen.press('x');
    await screen.see('Trust this repository', 'echo ran >> ../log', 'echo hijacked');
    await screen.press('Enter');
    await screen.see('not trusted');
    expect(world.read('log')).toBeUndefined();
    await screen.type('xt');
    await screen.see('Type trust');
    await screen.enter('trust');
    await expect.poll(() => world.read('log')).toBe('ran\n');
    await screen.see('Worktrees');
    world.edit(main, { '.wt': WT.replace('y: echo ran', 'x: echo other') });
    await screen.see('Config reloaded');
    await screen.press('x');
    await screen.see('echo other');
    await screen.type('cq');
    await screen.see('exit=0');
    expect(world.read('log')).toBe('ran\n');
  });
});
