import { expect, test } from 'vitest';
import { sessions, tmux } from '../support/scenes/tmux.ts';
import { World } from '../support/world.ts';

const attachedTo = (world: World) => tmux(world, 'list-clients', '-F', '#{client_session}');

async function insideTmux(world: World, cwd: string) {
  const screen = await world.tmux.shell(cwd);
  await screen.enter('tmux new-session -s home');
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
  await screen.press('j', 't');
  await screen.see('0:shell');
  expect(attachedTo(world)).toMatch(/^wt-shop-feat-\w{6}$/);
  await screen.enter('echo "$PWD $WORKTREE_BRANCH."');
  await screen.see(`${feat} feat.`);
  await screen.press('C-b', 'd');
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
  await screen.press('C-b', 'W');
  await screen.see('Worktrees');
  await screen.press('t');
  await expect.poll(() => attachedTo(world)).toMatch(/^wt-shop-shop-/);
  await screen.seeNo(/[┌╭]/);
  await screen.enter(`PATH=${world.env.PATH} lwt`);
  await screen.see('Worktrees');
  await screen.press('End', 't');
  await expect.poll(() => attachedTo(world)).toMatch(/^wt-shop-feat-/);
});

test('on_exists new numbers the session, and kill replaces even the one lwt runs in', async () => {
  const world = new World();
  const main = world.repository();
  world.config(`custom_commands:
  n: {tmux: {session_name: home, on_exists: new, attach: false}}
  k: {tmux: {session_name: home, on_exists: kill, windows: [{name: reborn}]}}`);
  const screen = await insideTmux(world, main);
  await screen.enter(`PATH=${world.env.PATH} lwt`);
  await screen.see('Worktrees');
  await screen.press('n');
  await screen.see("tmux switch-client -t '=home-1'");
  await screen.press('Enter', 'k');
  await screen.see('[home] 0:reborn');
  await expect.poll(() => sessions(world)).toEqual(['home', 'home-1']);
});
