import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';

test('each hook point runs in its place, in a login shell, and a pre-create command can refuse', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.write(
    world.path('home/.bash_profile'),
    'PATH=/nowhere; cd /; note() { echo "$1 $WORKTREE_NAME $(basename "$PWD")" >> ~/log; }',
  );
  world.config(`pre_create_commands: [note create, '[ $WORKTREE_BRANCH != bad ]']
init_commands: [{command: exit 1, allow_failure: true}, note init]
post_switch_commands: [note switch, exit 1]
post_remove_commands: [note removed]`);
  expect((await world.lwt(main, 'create', 'bad')).code).toBe(5);
  for (const command of ['create', 'switch', 'delete']) await world.json(main, command, 'good');
  expect(world.read('home/log')).toBe(
    'create bad shop\ncreate good shop\ninit good good\nswitch good good\nremoved good shop\n',
  );
  expect(world.git(main, 'branch', '--list', 'bad')).toBe('');
});

test('a profile that never returns does not swallow the hook', async () => {
  const world = new InProcessWorld();
  world.write(world.path('home/.bash_profile'), 'exec true');
  world.config('init_commands: [touch ~/ran]');
  await world.json(world.repository(), 'create', 'one');
  expect(world.read('home/ran')).toBe('');
});

test("a repository's install, baseline and background hooks need trust, and their results are kept", async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.script('npm', 'echo "$@" >> ~/log');
  world.commit(main, {
    'package-lock.json': '{}',
    '.wt': `auto_install: true
pre_create_commands: [echo before >> ~/log]
init_commands: [{command: 'read line < ~/gate; echo "$line"', background: true}]
baseline_commands: [echo broken; exit 1]`,
  });
  world.run('mkfifo', [world.path('home/gate')]);
  const untrusted = await world.lwt(main, 'create', 'one');
  expect([untrusted.stderr.match(/were skipped/g).length, world.read('home/log')]).toEqual([1, undefined]);

  const { jobs } = await world.json(main, 'create', 'two', '--trust');
  expect(jobs).toMatchObject([
    { name: 'baseline-1', state: 'failed' },
    { name: 'init-2', state: 'running' },
  ]);
  expect([world.read('home/log'), world.read(jobs[0].log)]).toEqual([
    'before\nci\n',
    expect.stringContaining('broken'),
  ]);
  world.write(world.path('home/gate'), 'through\n');
  await expect.poll(() => world.read(jobs[1].log.replace(/log$/, 'state'))).toBe('0\n');
  expect([world.read(jobs[1].log), (await world.lwt(main, 'list', 'two')).stdout]).toEqual([
    'through\n',
    expect.stringMatching(/baseline ✗(?! hook)/),
  ]);
});
