import { parse } from 'kdljs';
import { expect, test } from 'vitest';
import { withZellij } from '../support/scenes/zellij.ts';

test('the layout is valid KDL v1 that keeps every string as it is', async () => {
  const { world, main, sessions } = withZellij(
    `{windows: [{name: "a\\"\\e\\\\$WORKTREE_BRANCH", command: 'echo "$X"'}, {cwd: $MAIN_WORKTREE_PATH}]}`,
  );
  const odd = world.worktree(main, '$UNSET "q"', 'feat');
  const { session } = await world.json(odd, 'exec', '-k', 'Z');
  const { output, errors } = parse(sessions()[session].layout);
  expect(errors).toEqual([]);
  const [template, first, second] = output[0].children;
  expect(template.children.map(({ name }) => name)).toEqual(['pane', 'children', 'pane']);
  expect(first.properties).toEqual({ name: 'a"\x1b\\feat', focus: true });
  expect(first.children[0].children[0].values).toEqual(expect.arrayContaining([odd, 'echo "$X"']));
  expect(second.properties).toEqual({ name: 'window-2', cwd: main });
  expect(sessions()[session].branch).toBe('feat');
});

test.each([
  ['0.45.0', 0, /^$/, 'action switch-session wt-shop'],
  ['0.43.1', 0, /session manager/, 'attach --create-background wt-shop'],
  ['0.39.2', 1, /0\.40\.1 or newer/, undefined],
])('inside zellij %s it never nests', async (version, code, message, lastCall) => {
  const { world, main, calls } = withZellij();
  const env = { ZELLIJ: '0', ZELLIJ_SESSION_NAME: 'home', ZELLIJ_STAND_IN_VERSION: version };
  expect(await world.start(main, ['exec', '-k', 'Z'], { env }).done).toMatchObject({
    code,
    stderr: expect.stringMatching(message),
  });
  expect(calls()?.trim().split('\n').at(-1)).toBe(lastCall);
});

test.each([true, false])(
  'a session that has exited (%s) or is to be killed gets the new layout',
  async (hasExited) => {
    const { world, main, sessions } = withZellij(
      `{session_name: dev, on_exists: ${hasExited ? 'switch' : 'kill'}}`,
    );
    world.write(world.path('home/zellij.json'), JSON.stringify({ dev: { hasExited, layout: 'old' } }));
    await world.json(main, 'exec', '-k', 'Z');
    expect(sessions().dev).toEqual({ layout: expect.stringContaining('tab name="shell"'), branch: 'main' });
  },
);

test('names are shortened to fit the socket path, and stay distinct', async () => {
  const { world, main, sessions } = withZellij('{}');
  world.env.ZELLIJ_SOCKET_DIR = `/${'d'.repeat(62)}`;
  for (const end of ['one', 'two'])
    await world.json(world.worktree(main, `a-very-long-worktree-name-${end}`), 'exec', '-k', 'Z');
  expect(Object.keys(sessions())).toHaveLength(2);
  await world.json(main, 'rename', 'a-very-long-worktree-name-one', 'another-very-long-name');
  await world.json(main, 'exec', '-k', 'Z', '-w', 'another-very-long-name');
  expect(Object.keys(sessions())).toHaveLength(2);
});
