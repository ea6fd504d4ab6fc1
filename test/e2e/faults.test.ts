import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isProcessAlive } from '../../src/storage/lock.ts';
import { InProcessWorld } from '../support/in-process.ts';
import { filesIn, makeMess, repositoryState } from '../support/state.ts';
import { longTest, someOf } from '../support/tiers.ts';
import { World } from '../support/world.ts';

const NO_STACK_TRACE = /\n\s+at |--debug-log/;
const hasNamespaces = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0;

/** Makes `lwt` start in a Linux namespace of its own, after `setUp` has changed what it finds there. */
function confine(world: World, setUp: string, after = '') {
  const body = `${setUp} || exit 99; cd "$PWD"; lwt "$@"; code=$?; ${after}\nexit $code`;
  const inner = world.script('inner', body);
  return world.script('confined', `exec unshare -rm ${inner} "$@"`);
}

function runConfined(world: World, cwd: string, ...args: string[]) {
  return spawnSync(join(world.bin, 'confined'), args, { cwd, env: world.env, encoding: 'utf8' });
}

describe.runIf(hasNamespaces)('with real limits', () => {
  const commands = ['delete feat --force', 'create new --with-change', 'absorb clean', 'rename feat other'];
  // With no page free the first write fails. With a few, a later one does.
  const cases = commands.flatMap((command) => [0, 3, 12].map((pages) => [command, pages] as const));
  test.each(someOf([[commands[2], 200] as const, ...cases], 4))(
    'lwt %s on a disk with %i pages free loses nothing',
    async (command, freePages) => {
      const world = new InProcessWorld();
      const [disk, main] = [world.path('trees'), world.repository('trees/shop')];
      const feat = world.worktree(main, 'feat');
      world.commit(world.worktree(main, 'clean'));
      world.commit(main);
      makeMess(world, feat);
      world.config(`worktree_dir: ${disk}`);
      const before = repositoryState(world, main);
      world.run('cp', ['-a', disk, `${disk}.start`]);
      confine(
        world,
        `mount -t tmpfs -o size=4m none ${disk} && cp -a ${disk}.start/. ${disk} &&
       { cat /dev/zero > ${disk}/filler 2>/dev/null; truncate -s -${freePages * 4}K ${disk}/filler; }`,
        `rm ${disk}/filler; cp -a ${disk} ${disk}.end`,
      );
      const { status, stderr } = runConfined(world, feat, ...command.split(' '));
      world.run('sh', ['-c', `rm -r ${disk}; mv ${disk}.end ${disk}`]);
      expect({ 0: [1], 200: [0] }[freePages] ?? [0, 1], stderr).toContain(status);
      expect(stderr).not.toMatch(NO_STACK_TRACE);
      expect([0, 7]).toContain((await world.lwt(main, 'undo')).code);
      expect(repositoryState(world, main), stderr).toEqual(before);
    },
  );

  test('read-only folders stop no reading, and refuse a change with the cause', async () => {
    const world = new World();
    const { main, feat } = world.withFeat();
    const folders = [
      world.folder('home/.local/state'),
      world.folder('home/.cache'),
      world.folder('shop/.git/lwt'),
    ];
    confine(world, folders.map((path) => `mount -t tmpfs -o ro none ${path}`).join(' && '));
    expect(runConfined(world, main, 'switch', 'feat')).toMatchObject({ status: 0, stdout: `${feat}\n` });
    expect(JSON.parse(runConfined(world, main, 'list', '--json').stdout)).toHaveLength(2);
    const refusal = runConfined(world, main, 'delete', 'feat');
    expect([refusal.status, refusal.stderr, existsSync(feat)]).toEqual([
      1,
      expect.stringContaining('read-only'),
      true,
    ]);
    const screen = await world.tmux.shell(main);
    await screen.enter('confined; echo "exit=$?"');
    await screen.see(/feat.*clean/);
    await screen.press('j', 'Enter');
    await screen.see(feat, 'exit=0');
  });

  test.each(someOf(['watches', 'instances']))(
    'with no inotify %s left, changes are found by polling',
    async (limit) => {
      const world = new World();
      const { main, feat } = world.withFeat();
      confine(world, `echo 0 > /proc/sys/user/max_inotify_${limit}`);
      const screen = await world.tmux.shell(main);
      await screen.enter('confined');
      await screen.see('cannot watch');
      world.commit(feat);
      world.worktree(main, 'later');
      await screen.see(/feat.*↑1/, 'later');
      world.edit(feat, { draft: '' });
      await screen.see(/feat +\?1/);
    },
  );
});

test('when every state file has been cut short, each is kept, and so is the trash', async () => {
  const world = new World({ sharesCodeCache: false });
  const { main, feat } = world.withFeat();
  world.edit(feat, { precious: 'only copy\n' });
  await world.json(main, 'create', 'other');
  await world.json(main, 'switch', 'other');
  await world.json(main, 'delete', 'feat', '--force');
  await world.json(main, 'list');
  const data = join(main, '.git/lwt');
  for (const folder of [data, join(world.home, '.local/state'), join(world.home, '.cache')]) {
    const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
    for (const file of files.filter((path) => statSync(path).isFile() && !path.includes('/trash/')))
      truncateSync(file, statSync(file).size >> 1);
  }
  world.config('trash_days: 0');
  let said = '';
  for (const command of ['list', 'log', 'trash list', 'switch other', 'create third', 'delete other']) {
    const { code, stderr } = await world.lwt(main, ...command.split(' '));
    expect(code, `${command}: ${stderr}`).toBe(0);
    said += stderr;
  }
  expect(said).toMatch(/worktrees\.json was damaged/);
  expect(said).toMatch(/journal\S+ was damaged/);
  expect(Object.values(filesIn(join(data, 'trash'))).join()).toContain('only copy');
});

longTest("lwt's own stale lock is cleared; git's is named, and nothing changes", async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat);
  symlinkSync(
    `${spawnSync('true').pid}@${hostname()}`,
    join(world.folder('shop/.git/lwt'), 'operation.lock'),
  );
  const before = repositoryState(world, main);
  for (const lock of ['index.lock', 'refs/heads/main.lock']) {
    world.write(join(main, '.git', lock), '');
    const { code, stderr } = await world.lwt(main, 'absorb', 'feat');
    expect([code === 0, stderr]).toEqual([false, expect.stringContaining(lock)]);
    world.run('rm', [join(main, '.git', lock)]);
    await world.json(main, 'list');
    expect(repositoryState(world, main)).toEqual(before);
  }
  await world.json(main, 'absorb', 'feat');
});

test.each(someOf(['SIGINT', 'SIGTERM', 'SIGHUP']))(
  'a hook that never ends goes with lwt on %s',
  async (signal) => {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.script('stubborn', 'trap "" INT TERM HUP; echo $$ > "$HOME/pid"; while :; do sleep 1; done');
    world.config('terminate_commands: ["stubborn; true"]');
    const { child, done } = world.start(main, ['delete', 'feat']);
    await expect.poll(() => world.read('home/pid')).toMatch(/\d\n/);
    expect(await world.json(main, 'list')).toHaveLength(2);
    child.kill(signal);
    expect((await done).code).not.toBe(0);
    await expect.poll(() => isProcessAlive(Number(world.read('home/pid')))).toBe(false);
    expect(existsSync(feat)).toBe(true);
    await world.json(main, 'delete', 'feat', '--no-hooks');
  },
);
