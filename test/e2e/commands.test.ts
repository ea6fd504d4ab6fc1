import { describe, expect, test } from 'vitest';
import { World } from '../support/world.ts';

const HOSTILE = '$(touch${IFS}p)';

test('a command gets the terminal and its variables, and lwt comes back intact', async () => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, 'odd', HOSTILE);
  world.config(`custom_commands:
  alt+t: 'read -p "name? " name; echo $name $WORKTREE_BRANCH $WORKTREE_NAME $REPO_NAME $WORKTREE_INDEX $WORKTREE_PORT $MAIN_WORKTREE_PATH > out'`);
  const screen = await world.open(main);
  screen.press('j', 'M-t');
  await screen.see(/^name\?/m);
  screen.enter('quick');
  await screen.see('?? out');
  expect(world.read(odd, 'out')).toBe(`quick ${HOSTILE} odd shop 1 20010 ${main}\n`);
  expect(world.read(odd, 'p')).toBeUndefined();
  screen.press('k');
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
  screen.press('s');
  await screen.see('waited', 'Exit code 3. Press any key');
  screen.press('q');
  await screen.see('exited with code 3', 'by last switch');
  screen.press('F5');
  await screen.see('paged', 'also', 'Press q to return');
  screen.press('q');
  await screen.see('Worktrees');
  screen.press('Space');
  await screen.see(/^started/m);
  screen.press('C-c');
  await screen.see('Worktrees');
  screen.press('x');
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
  screen.type('qx2x3xz');
  await screen.see(/\[2\] Status.*\[3\] Log/);
  expect(world.read('log')).toBe(`anywhere\na b.txt\n${world.head(main)}\n`);
});

test('! runs a typed command and remembers it; g opens lazygit', async () => {
  const world = new World();
  const main = world.repository();
  world.script('lazygit', 'pwd > ../lazygit-ran');
  const first = await world.open(main);
  first.type('!echo $((6 * 7))\r');
  await first.see(/^42$/m, 'Press any key');
  const second = await world.open(main);
  second.press('g');
  await expect.poll(() => world.read('lazygit-ran')).toBe(`${main}\n`);
  await second.see('Worktrees');
  second.press('!', 'Up');
  await second.see('> echo $((6 * 7))');
});

test('the palette finds actions, commands and worktrees, recent ones first', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.config('custom_commands:\n  _hidden: {command: touch ../ran, description: Secret chore}');
  const screen = await world.open(main);
  screen.press('C-p');
  screen.type('nxt mtch');
  await screen.see(/Next match +Search with \/ first +n/);
  screen.press('Enter', 'C-u');
  screen.enter('schore');
  await expect.poll(() => world.read('ran')).toBe('');
  await screen.see('Worktrees');
  screen.press('F1');
  await screen.see(/› ?Secret chore +recent/);
  screen.enter('to feat');
  await screen.see(`${feat}\nexit=0`);
});

describe("a repository's commands", () => {
  const WT = 'custom_commands:\n  y: echo ran >> ../log\n  q: echo hijacked >> ../log\n';

  test('run only once trusted, and any change asks again', async () => {
    const world = new World();
    const main = world.repository();
    world.commit(main, { '.wt': WT.replace('y:', 'E:') });
    const screen = await world.open(main);
    screen.press('E');
    await screen.see('Trust this repository', 'echo ran >> ../log', 'echo hijacked');
    screen.press('Enter');
    await screen.see('not trusted');
    expect(world.read('log')).toBeUndefined();
    screen.type('Et');
    await screen.see('Type trust');
    screen.enter('trust');
    await expect.poll(() => world.read('log')).toBe('ran\n');
    await screen.see('Worktrees');
    world.edit(main, { '.wt': WT.replace('y: echo ran', 'E: echo other') });
    await screen.see('Config reloaded');
    screen.press('E');
    await screen.see('echo other');
    screen.type('cq');
    await screen.see('exit=0');
    expect(world.read('log')).toBe('ran\n');
  });

  test('without a terminal they need --trust or lwt trust, for that repository only', async () => {
    const world = new World();
    const [main, twin] = [world.repository(), world.repository('twin')];
    for (const each of [main, twin]) world.commit(each, { '.wt': WT });
    expect((await world.lwt(main, 'exec', '-k', 'y')).code).toBe(5);
    await world.json(main, 'trust');
    expect((await world.lwt(main, 'exec', '-k', 'y')).code).toBe(0);
    expect((await world.lwt(twin, 'exec', '-k', 'y')).code).toBe(5);
    expect((await world.lwt(twin, 'exec', '-k', 'y', '--trust')).code).toBe(0);
    world.config('trust_mode: never');
    expect((await world.lwt(main, 'exec', '-k', 'y', '--trust')).code).toBe(5);
    expect(world.read('log')).toBe('ran\nran\n');
  });
});

test('exec passes on output and exit codes, labelled under --all', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  expect(
    await world.lwt(main, 'exec', '-w', 'feat', '--', 'printf', '%s|', 'a b', '$HOME', '--json'),
  ).toEqual({ code: 0, stdout: 'a b|$HOME|--json|', stderr: '' });
  const everywhere = await world.lwt(
    main,
    'exec',
    '--all',
    '--',
    'printf %s "$PWD"; [ $WORKTREE_INDEX = 1 ] || exit 9',
  );
  expect(everywhere).toMatchObject({ code: 9, stdout: `[shop] ${main}\n[feat] ${feat}\n` });
  expect(await world.lwt(main, 'exec', '--', 'no-such-tool')).toMatchObject({
    code: 127,
    stderr: expect.stringContaining('no-such-tool'),
  });
  expect((await world.lwt(main, 'exec', '--key', 'ctrl+y')).code).toBe(7);
});

test('indexes and ports are stable, and ports differ across repositories', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.worktree(main, 'later');
  const numbers = async (cwd: string) =>
    (await world.json(cwd, 'list')).map(({ name, index, port }) => `${name} ${index} ${port}`);
  expect(await numbers(main)).toEqual(['shop 0 20000', 'feat 1 20010', 'later 2 20020']);
  expect(await numbers(world.repository('other'))).toEqual(['other 0 20030']);
  world.git(main, 'worktree', 'remove', feat);
  world.worktree(main, 'newest');
  expect(await numbers(main)).toEqual(['shop 0 20000', 'later 2 20020', 'newest 1 20010']);
});

test.each([
  [
    'kitten',
    { KITTY_WINDOW_ID: '1' },
    '[ "$1 $2 $3 $4 $6" = "@ launch --type=tab --cwd --tab-title" ] || exit 2; cd "$5"; shift 7; exec env -i "$@"',
  ],
  [
    'wezterm',
    { WEZTERM_PANE: '1' },
    '[ "$1 $2 $3 $5" = "cli spawn --cwd --" ] || exit 2; cd "$4"; shift 5; exec env -i "$@"',
  ],
  [
    'osascript',
    { TERM_PROGRAM: 'iTerm.app' },
    '[ "$1" = -e ] || exit 2; exec env -i PATH="$PATH" sh -c "$3"',
  ],
])('new_tab hands the command to a stand-in for %s', async (program, env, body) => {
  const world = new World();
  const main = world.repository();
  const odd = world.worktree(main, `it's "odd"`, HOSTILE);
  world.script(program, body);
  world.config(`custom_commands:\n  n: {new_tab: true, command: 'echo "$WORKTREE_BRANCH" > out'}`);
  expect(await world.start(odd, ['exec', '-k', 'n'], { env }).done).toMatchObject({ code: 0 });
  expect([world.read(odd, 'out'), world.read(odd, 'p')]).toEqual([`${HOSTILE}\n`, undefined]);
});
