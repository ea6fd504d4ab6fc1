import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DAY_MS, shiftClock } from '../../support/clock.ts';
import { gitHas } from '../../support/git-features.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { collectGarbage, makeMess, repositoryState } from '../../support/state.ts';
import { World } from '../../support/world.ts';

const trashed = async (world: World, main: string) =>
  (await world.json(main, 'trash', 'list')).map(({ name }) => name);

// The clock is shifted as a process starts.
describe('expiry', () => {
  const expireOn = (world: World, main: string, day: number) => {
    shiftClock(world, day * DAY_MS);
    return world.json(main, 'trash', 'empty', '--older-than', '7', '--yes');
  };

  test('the days of an undone creation count from the undo', async () => {
    const world = new World();
    const main = world.repository();
    shiftClock(world, -6 * DAY_MS);
    await world.json(main, 'create', 'feat');
    shiftClock(world, 0);
    await world.json(main, 'undo');
    expect(await expireOn(world, main, 2)).toEqual({ deleted: [] });
    expect(await trashed(world, main)).toEqual(['feat']);
    expect(await expireOn(world, main, 8)).toEqual({ deleted: ['feat'] });
  });

  test('the days of what an aborted sync kept count from the abort', async () => {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'from feat\n' });
    world.commit(main, { 'README.md': 'from main\n' });
    shiftClock(world, -8 * DAY_MS);
    expect((await world.lwt(feat, 'sync')).code).toBe(3);
    world.edit(feat, { 'README.md': 'half settled\n' });
    shiftClock(world, 0);
    const [, kept] = / are in (.*)\.\n/.exec((await world.lwt(feat, 'sync', '--abort')).stderr);
    await expireOn(world, main, 0);
    expect(world.read(kept, 'README.md')).toBe('half settled\n');
  });

  test('a clock that leaps ahead is believed only a day later', async () => {
    const world = new World();
    const { main } = world.withFeat();
    await world.json(main, 'delete', 'feat');
    const listOn = (day: number) => {
      shiftClock(world, day * DAY_MS);
      return world.json(main, 'trash', 'list', '--debug-log', world.path(`log${day}`));
    };
    for (const day of [400, 400.5]) {
      expect(await listOn(day)).toHaveLength(1);
      expect(world.read(`log${day}`)).not.toContain('trash empty');
    }
    await listOn(401.5);
    expect(world.read('log401.5')).toContain('trash empty');
    await expect.poll(() => world.json(main, 'trash', 'list')).toEqual([]);
  });
});

test('a worktree whose journal entry is damaged is listed, and restores whole', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  makeMess(world, feat);
  const before = repositoryState(world, main);
  await world.json(main, 'delete', 'feat', '--force');
  const [{ id }] = await world.json(main, 'log');
  truncateSync(`${main}/.git/lwt/journal/${id}.json`, 30);
  expect(await trashed(world, main)).toEqual(['feat']);
  await world.json(main, 'trash', 'restore', 'feat');
  expect(repositoryState(world, main)).toEqual(before);
});

test('no push can send what was only staged in a deleted worktree, and gc cannot take it', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const origin = world.origin(main);
  world.edit(feat, { 'private.txt': 'never committed\n' });
  world.git(feat, 'add', 'private.txt');
  const blob = world.head(feat, ':private.txt');
  await world.json(main, 'delete', 'feat', '--force');
  world.git(main, 'push', '--mirror', 'origin');
  expect(world.run('git', ['cat-file', '--batch-check'], { cwd: origin, input: blob })).toBe(
    `${blob} missing`,
  );
  collectGarbage(world, main);
  await world.json(main, 'trash', 'restore', 'feat');
  expect(world.git(feat, 'show', ':private.txt')).toBe('never committed');
});

for (const format of ['files', 'reftable']) {
  test.runIf(format === 'files' || gitHas.reftable)(
    `with refs in ${format}, the trash keeps reflogs and an autostash from gc`,
    async () => {
      const world = new InProcessWorld();
      world.env.GIT_DEFAULT_REF_FORMAT = format;
      const main = world.repository();
      world.commit(main, { aside: 'committed\n' });
      const feat = world.worktree(main, 'feat');
      world.commit(main, { 'README.md': 'from main\n' });
      world.commit(feat, { 'README.md': 'from feat\n' });
      const dropped = world.commit(feat, undefined, 'Dropped');
      world.git(feat, 'reset', '--hard', 'HEAD^');
      world.edit(feat, { aside: 'stashed by the merge\n' });
      world.gitExpectingFailure(feat, 'merge', '--autostash', 'main');
      const reflog = () => world.git(main, 'reflog', '--format=%H %gs', 'feat').split('\n');
      const entries = reflog();
      await world.json(main, 'delete', 'feat', '--force', '--delete-branch');
      world.git(main, 'gc', '--prune=now', '--quiet');
      await world.json(main, 'undo');
      expect(reflog().slice(-entries.length)).toEqual(entries);
      expect(world.git(feat, 'log', '-1', '--format=%s', dropped)).toBe('Dropped');
      world.git(feat, 'merge', '--abort');
      expect(world.read(feat, 'aside')).toBe('stashed by the merge\n');
    },
  );
}

test('a file that is saved in a trashed worktree is spared once, and named', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const agent = spawn('sh', ['-c', 'read go; echo late > draft'], { cwd: feat });
  await world.json(main, 'delete', 'feat');
  agent.stdin.end('go\n');
  await once(agent, 'exit');
  const { code, stderr } = await world.lwt(main, 'trash', 'empty', '--yes');
  expect([code, world.read(/because (\S+) was saved/.exec(stderr)[1])]).toEqual([5, 'late\n']);
  expect(await world.json(main, 'trash', 'empty', '--yes')).toEqual({ deleted: ['feat'] });
});
