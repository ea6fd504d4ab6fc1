import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { sessions, tmux } from '../support/scenes/tmux.ts';

test('windows and panes get their names, folders and commands, all as plain text', async () => {
  const world = new InProcessWorld();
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
  const world = new InProcessWorld();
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

test('a session is still found after its worktree is renamed', async () => {
  const world = new InProcessWorld();
  const { main } = world.withFeat();
  const { session } = await world.json(main, 'exec', '-k', 't', '-w', 'feat');
  await world.json(main, 'rename', 'feat', 'other');
  await world.json(main, 'exec', '-k', 't', '-w', 'other');
  expect(sessions(world)).toEqual([session]);
});

test('a folder that does not exist is an error, not a session somewhere else', async () => {
  const world = new InProcessWorld();
  world.config('custom_commands:\n  t: {tmux: {windows: [{cwd: nope}]}}');
  expect(await world.lwt(world.repository(), 'exec', '-k', 't')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('shop/nope does not exist'),
  });
});
