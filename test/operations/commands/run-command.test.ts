import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { HOSTILE } from '../../support/scenes/commands.ts';
import { World } from '../../support/world.ts';

describe("a repository's commands", () => {
  const WT = 'custom_commands:\n  y: echo ran >> ../log\n  q: echo hijacked >> ../log\n';

  test('without a terminal they need --trust or lwt trust, for that repository only', async () => {
    const world = new InProcessWorld();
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
  // The command inherits lwt's own streams, which takes a process.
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
  const world = new InProcessWorld();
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

test('inside tmux, kitty is asked only through its socket', async () => {
  const world = new InProcessWorld();
  world.script('kitten', 'exit 0');
  world.config('custom_commands: {n: {new_tab: true, command: ls}}');
  Object.assign(world.env, { KITTY_WINDOW_ID: '1', TMUX: `${world.path('none')},1,0` });
  expect((await world.lwt(world.repository(), 'exec', '-k', 'n')).stderr).toContain('listen_on');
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
  const world = new InProcessWorld();
  const main = world.repository();
  const odd = world.worktree(main, `it's "odd"`, HOSTILE);
  world.script(program, body);
  world.config(`custom_commands:\n  n: {new_tab: true, command: 'echo "$WORKTREE_BRANCH" > out'}`);
  expect(await world.start(odd, ['exec', '-k', 'n'], { env }).done).toMatchObject({ code: 0 });
  expect([world.read(odd, 'out'), world.read(odd, 'p')]).toEqual([`${HOSTILE}\n`, undefined]);
});
