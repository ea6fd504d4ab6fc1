import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { makeMess, repositoryState } from '../../support/state.ts';
import { longTest, RUNS_ALL, someOf } from '../../support/tiers.ts';
import { World } from '../../support/world.ts';

const killedAt = (step: number) => ({
  env: { NODE_OPTIONS: `--require=${resolve('test/support/kill-at.cjs')}`, KILL_AT: String(step) },
});

/** `PROPERTY_RUNS=all` tries every step. */
const STRIDE = process.env.PROPERTY_RUNS === 'all' ? 1 : RUNS_ALL ? 5 : 11;

function scene() {
  const world = new InProcessWorld();
  const main = world.repository();
  const [messy, clean] = [world.worktree(main, 'messy'), world.worktree(main, 'clean')];
  makeMess(world, messy);
  world.commit(clean, { 'README.md': 'ONE\ntwo\nthree\n', 'new/file': '' });
  world.commit(main);
  world.git(main, 'config', 'branch.messy.description', 'mine');
  return { world, main, messy, before: repositoryState(world, main) };
}

test.each(
  someOf([
    [['delete', 'messy', '--force', '--delete-branch']],
    [['rename', 'messy', 'renamed']],
    [['absorb', 'clean']],
    [['create', 'moved', '--with-change']],
  ]),
)('killed at any step of %j, undo rolls it back', async (args) => {
  const { world, main, messy, before } = scene();
  let step = 1;
  for (; (await world.start(messy, args, killedAt(step)).done).code === null; step += STRIDE) {
    expect([0, 7], `killed at step ${step}`).toContain((await world.lwt(main, 'undo')).code);
    expect(repositoryState(world, main), `killed at step ${step}`).toEqual(before);
  }
  expect(step).toBeGreaterThan(6);
  expect(repositoryState(world, main)).not.toEqual(before);
});

test('killed at any step of an undo, the next undo finishes it', async () => {
  const { world, main, before } = scene();
  let [step, code] = [0, null];
  while (code === null) {
    await world.json(main, 'absorb', 'clean');
    step += STRIDE;
    ({ code } = await world.start(main, ['undo'], killedAt(step)).done);
    const [latest] = await world.json(main, 'log');
    if (latest.state !== 'undone') await world.json(main, 'undo');
    expect(repositoryState(world, main), `killed at step ${step}`).toEqual(before);
  }
  expect(step).toBeGreaterThan(6);
});

longTest('many processes at once all succeed, and leave intact state', async () => {
  const world = new World();
  const main = world.repository();
  const numbers = [1, 2, 3];
  for (const n of numbers)
    for (const kind of ['old', 'done']) world.commit(world.worktree(main, `${kind}${n}`));
  const before = repositoryState(world, main);
  const commands = numbers.flatMap((n) => [
    ['create', `new${n}`],
    ['delete', `old${n}`],
    ['absorb', `done${n}`],
    ['list'],
  ]);
  await Promise.all(commands.map((args) => world.json(main, ...args)));
  const listed = await world.json(main, 'list');
  expect(listed.map(({ name, dirty }) => `${name} ${dirty}`).sort()).toEqual([
    ...numbers.map((n) => `new${n} false`),
    'shop false',
  ]);
  expect([
    new Set(listed.map(({ port }) => port)).size,
    world.git(main, 'rev-list', '--count', 'main'),
  ]).toEqual([4, '4']);
  await Promise.all(Array.from({ length: 9 }, () => world.json(main, 'undo')));
  expect(repositoryState(world, main)).toEqual(before);
});
