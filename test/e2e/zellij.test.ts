import { expect, onTestFinished, test } from 'vitest';
import { optionalProgram } from '../support/optional-programs.ts';
import { withZellij } from '../support/scenes/zellij.ts';
import { World } from '../support/world.ts';

test('from outside, Z attaches, and the row is marked', async () => {
  const { world, main, calls } = withZellij();
  const screen = await world.open(main);
  await screen.press('Z');
  await screen.see(/clean +zellij/);
  expect(calls()).toBe('attach --create-background wt-shop\nattach wt-shop\n');
});

test.runIf(optionalProgram('zellij'))(
  'the real zellij runs the layout in the worktree, and a session is replaced',
  async () => {
    const world = new World();
    world.install('zellij');
    world.env.ZELLIJ_SOCKET_DIR = world.folder('z');
    world.config(
      'session_serialization false\nshow_startup_tips false\nshow_release_notes false\n',
      'zellij/config.kdl',
    );
    const odd = world.worktree(world.repository(), '$UNSET "q"', 'feat');
    world.config(
      `custom_commands:\n  Z:\n    zellij: {session_name: dev, on_exists: kill, windows: [{name: one, command: 'echo "$PWD $WORKTREE_BRANCH" >> ~/seen; cat'}]}`,
    );
    onTestFinished(() => void world.run('sh', ['-c', 'zellij kill-session dev; true']));
    for (const times of [1, 2]) {
      await world.json(odd, 'exec', '-k', 'Z');
      await expect.poll(() => world.read('home/seen')).toBe(`${odd} feat\n`.repeat(times));
    }
  },
);
