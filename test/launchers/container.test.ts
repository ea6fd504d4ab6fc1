import { expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';

import { tmux } from '../support/scenes/tmux.ts';

function scene(commands: string) {
  const world = new InProcessWorld();
  world.standIn('podman');
  world.config(`custom_commands:\n${commands}`);
  const main = world.repository();
  return {
    world,
    main,
    run: async (key: string) => JSON.parse((await world.json(main, 'exec', '-k', key)).stdout),
  };
}

test('a command runs with its mounts, variables and entrypoint', async () => {
  const { world, main, run } = scene(`  a:
    command: go test ./...
    container: {image: go, args: [-v], extra_args: [--network=none], env: {AT: $WORKTREE_PATH}, mounts: [{source: ~/c, target: /c, read_only: true, options: z}]}
  b: {command: claude, container: {image: i, interactive: true, working_dir: /src, mounts: [{source: /x, target: /src}]}}
  c: {container: {image: i}}`);
  expect(await run('a')).toEqual({
    image: 'go',
    args: ['-c', 'go test ./... "$@"', '_', '-v'],
    options: {
      '--rm': [true],
      '--network=none': [true],
      '-w': ['/workspace'],
      '--entrypoint': ['sh'],
      '-v': [`${main}:/workspace`, `${world.home}/c:/c:ro,z`],
      '-e': expect.arrayContaining(['WORKTREE_PATH=/workspace', 'WORKTREE_BRANCH=main', 'AT=/workspace']),
    },
  });
  expect(await run('b')).toMatchObject({
    args: [],
    options: { '-it': [true], '-v': ['/x:/src'], '--entrypoint': ['claude'] },
  });
  expect((await run('c')).options['--entrypoint']).toBeUndefined();
});

test.each([
  '{}',
  '',
  '{image: i, network: none}',
  '{image: i, runtime: no-such}',
  '{image: i, mounts: [{source: /a, target: /b, readonly: true}]}',
])('container: %s is refused, and never run on the host', async (block) => {
  const { world, main } = scene(`  a:\n    command: touch ran\n    container: ${block}`);
  expect([(await world.lwt(main, 'exec', '-k', 'a')).code, world.read(main, 'ran')]).toEqual([5, undefined]);
});

test("each window of a session is wrapped, and a repository's container is shown before it is trusted", async () => {
  const { world, main } = scene('  q: ls');
  world.edit(main, {
    '.wt':
      'custom_commands: {a: {container: {image: i, extra_args: [--network=host]}, tmux: {session_name: s, attach: false, windows: [{command: touch ran}, {}]}}}',
  });
  expect((await world.lwt(main, 'trust')).stdout).toContain('--network=host');
  await world.json(main, 'exec', '-k', 'a');
  for (const window of ['s:0', 's:1'])
    await expect.poll(() => tmux(world, 'capture-pane', '-pJ', '-t', window)).toContain('"image":"i"');
  expect(world.read(main, 'ran')).toBeUndefined();
});
