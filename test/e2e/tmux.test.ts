import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

/** The user's own tmux server, on the sandbox's default socket. The terminal is a separate one. */
const tmux = (world: World, ...args: string[]) => world.run('tmux', ['-u', ...args]);
const sessions = (world: World) => tmux(world, 'list-sessions', '-F', '#{session_name}').split('\n');
const attachedTo = (world: World) => tmux(world, 'list-clients', '-F', '#{client_session}');

async function insideTmux(world: World, cwd: string) {
  const screen = await world.tmux.shell(cwd);
  screen.enter('tmux new-session -s home');
  await screen.see('[home]');
  // A popup starts in the pane's folder, which tmux knows only once the shell runs.
  await expect.poll(() => tmux(world, 'list-panes', '-t', '=home:', '-F', '#{pane_current_path}')).toBe(cwd);
  // Keys that arrive together would pass for a paste, and skip the key bindings.
  tmux(world, 'set-option', '-g', 'assume-paste-time', '0');
  return screen;
}

test('from outside, t attaches; on detach lwt is back and marks the row', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const screen = await world.open(main);
  screen.press('j', 't');
  await screen.see('0:shell');
  expect(attachedTo(world)).toMatch(/^wt-shop-feat-\w{6}$/);
  screen.enter('echo "$PWD $WORKTREE_BRANCH."');
  await screen.see(`${feat} feat.`);
  screen.press('C-b', 'd');
  await screen.see(/feat +clean +tmux/);
  await screen.palette('Go to tmux session wt-shop-feat');
  await screen.see(`${feat} feat.`);
});

test('from inside, t switches the client, and from a popup it also closes the popup', async () => {
  const world = new World();
  const { main } = world.withFeat();
  world.write(
    `${world.home}/.tmux.conf`,
    "bind-key W display-popup -E -w 90% -h 85% -d '#{pane_current_path}' lwt\n",
  );
  const screen = await insideTmux(world, main);
  screen.press('C-b', 'W');
  await screen.see('Worktrees');
  screen.press('t');
  await expect.poll(() => attachedTo(world)).toMatch(/^wt-shop-shop-/);
  await screen.seeNo(/[┌╭]/);
  screen.enter(`PATH=${world.env.PATH} lwt`);
  await screen.see('Worktrees');
  screen.press('End', 't');
  await expect.poll(() => attachedTo(world)).toMatch(/^wt-shop-feat-/);
});

test('windows and panes get their names, folders and commands, all as plain text', async () => {
  const world = new World();
  const main = world.repository();
  const branch = 'x#(touch${IFS}p)$(touch${IFS}p);';
  const odd = world.worktree(main, 'a#{b}#[c] $d', branch);
  world.folder(odd.slice(world.root.length), 'web');
  world.config(`custom_commands:
  t:
    tmux:
      session_name: "dev:$WORKTREE_BRANCH"
      windows:
        - {name: $WORKTREE_BRANCH, cwd: web, command: 'echo "$WORKTREE_BRANCH" > seen;'}
        - {command: "true", cwd: $MAIN_WORKTREE_PATH, panes: [{split: below, size: 10, cwd: .}]}`);
  const { session } = await world.json(odd, 'exec', '--key', 't');
  expect(sessions(world)).toEqual([session]);
  await expect
    .poll(() =>
      tmux(world, 'list-panes', '-s', '-F', '#{window_name}|#{pane_current_path}|#{pane_at_top}').split('\n'),
    )
    .toEqual(
      [`${branch}|${odd}/web|1`, `window-2|${main}|1`, `window-2|${odd}|0`].map((line) =>
        expect.stringContaining(line.replace(/^[^|]*;/, ';')),
      ),
    );
  expect(tmux(world, 'list-windows', '-F', '#{window_name}').replaceAll('\\', '')).toBe(
    `${branch}\nwindow-2`,
  );
  await expect.poll(() => world.read(odd, 'web/seen')).toBe(`${branch}\n`);
  expect(world.run('find', [world.root, '-name', 'p'])).toBe('');
});

test('sessions are separate across repositories, and matched exactly', async () => {
  const world = new World();
  for (const parent of ['one', 'two'])
    await world.json(world.worktree(world.repository(`${parent}/shop`), `${parent}/feat`), 'exec', '-k', 't');
  expect(sessions(world)).toHaveLength(2);
  world.config('custom_commands:\n  t: {tmux: {session_name: $WORKTREE_NAME}}');
  const main = world.repository();
  for (const name of ['feat-long', 'feat', 'feat'])
    await world.json(
      world.worktree(main, `${Math.random()}/${name}`, `b${Math.random()}`),
      'exec',
      '-k',
      't',
    );
  expect(sessions(world).slice(0, -2)).toEqual(['feat', 'feat-long']);
});

test('on_exists new numbers the session, and kill replaces even the one lwt runs in', async () => {
  const world = new World();
  const main = world.repository();
  world.config(`custom_commands:
  n: {tmux: {session_name: home, on_exists: new, attach: false}}
  k: {tmux: {session_name: home, on_exists: kill, windows: [{name: reborn}]}}`);
  const screen = await insideTmux(world, main);
  screen.enter(`PATH=${world.env.PATH} lwt`);
  await screen.see('Worktrees');
  screen.press('n');
  await screen.see("tmux switch-client -t '=home-1'");
  screen.press('Enter', 'k');
  await screen.see('[home] 0:reborn');
  await expect.poll(() => sessions(world)).toEqual(['home', 'home-1']);
});

test('a session is still found after its worktree is renamed', async () => {
  const world = new World();
  const { main } = world.withFeat();
  const { session } = await world.json(main, 'exec', '-k', 't', '-w', 'feat');
  await world.json(main, 'rename', 'feat', 'other');
  await world.json(main, 'exec', '-k', 't', '-w', 'other');
  expect(sessions(world)).toEqual([session]);
});

test('a folder that does not exist is an error, not a session somewhere else', async () => {
  const world = new World();
  world.config('custom_commands:\n  t: {tmux: {windows: [{cwd: nope}]}}');
  expect(await world.lwt(world.repository(), 'exec', '-k', 't')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('shop/nope does not exist'),
  });
});
