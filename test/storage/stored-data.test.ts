import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InProcessWorld } from '../support/in-process.ts';
import { repositoryState } from '../support/state.ts';
import type { World } from '../support/world.ts';

const envelope = (data: unknown, version = 1) => JSON.stringify({ version, data });

test.each([
  ['worktrees.json', {}],
  ['journal/unfinished.json', '1700000000000'],
])('%s from a newer lwt stops every change before it starts', async (name, data) => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat);
  await world.json(main, 'create', 'other');
  world.config('terminate_commands: [touch $HOME/ran]');
  const [before, log] = [repositoryState(world, main), await world.json(main, 'log')];
  const file = world.write(`${main}/.git/lwt/${name}`, envelope(data, 99));
  for (const command of ['delete feat', 'absorb feat', 'promote feat', 'create new', 'undo']) {
    expect(await world.lwt(main, ...command.split(' ')), command).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('newer lwt'),
    });
    expect([repositoryState(world, main), world.read('home/ran')], command).toEqual([before, undefined]);
  }
  expect([await world.json(main, 'log'), world.read(file)]).toEqual([log, envelope(data, 99)]);
});

describe('valid JSON of the wrong shape', () => {
  const CRASH = /TypeError|RangeError|is not a function|is not iterable|Cannot read prop|Invalid time/;

  /** The file, and any copy that was set aside under a longer name. */
  const versionsOf = (world: World, file: string) =>
    readdirSync(dirname(file))
      .filter((name) => name.startsWith(basename(file)))
      .map((name) => world.read(dirname(file), name));

  async function expectToWork(world: World, cwd: string, commands: string[]) {
    for (const command of commands) {
      const { code, stderr } = await world.lwt(cwd, ...command.split(' '));
      expect([code, stderr], command).toEqual([0, expect.not.stringMatching(CRASH)]);
    }
  }

  test('in the metadata is kept, and never shown', async () => {
    const world = new InProcessWorld();
    const { main } = world.withFeat();
    const wrong = envelope({ feat: { index: 'one', tags: 7, note: ['keep me'], description: {}, color: 1 } });
    const file = world.write(`${main}/.git/lwt/worktrees.json`, wrong);
    await expectToWork(world, main, ['list', 'note show feat', 'create other']);
    expect(await world.listed(main, 'feat')).toMatchObject({ tags: [], index: expect.any(Number) });
    expect(versionsOf(world, file)).toContainEqual(expect.stringContaining('keep me'));
  });

  test.each([
    [[null]],
    [[{ type: 'trash', place: 7 }]],
    [[{ type: 'files', paths: 'a' }]],
    [[{ type: 'novel' }]],
  ])('as the journal steps %j is kept, and not undone', async (steps) => {
    const world = new InProcessWorld();
    const main = world.repository();
    await world.json(main, 'create', 'feat');
    const file = `${main}/.git/lwt/journal/${(await world.json(main, 'log'))[0].id}.json`;
    const { version, data } = JSON.parse(world.read(file));
    const wrong = envelope({ ...data, steps }, version);
    world.write(file, wrong);
    const before = repositoryState(world, main);
    expect(await world.lwt(main, 'undo')).toMatchObject({
      code: 5,
      stderr: expect.not.stringMatching(CRASH),
    });
    await expectToWork(world, main, ['log', 'trash list']);
    expect(repositoryState(world, main)).toEqual(before);
    expect(versionsOf(world, file)).toContain(wrong);
  });

  test.each([[null], ['text'], [{ conflicts: 1, ahead: 'far' }]])(
    'as %j in the caches changes no answer',
    async (value) => {
      const world = new InProcessWorld();
      const { main, feat } = world.withFeat();
      world.commit(feat, { 'README.md': 'feat\n' });
      world.commit(world.worktree(main, 'rival'), { 'README.md': 'rival\n' });
      world.commit(main);
      const answers = async () => [
        await world.json(main, 'list'),
        (await world.lwt(main, 'conflicts', '--json')).stdout,
      ];
      const right = await answers();
      const folder = `${main}/.git/lwt/cache`;
      for (const name of readdirSync(folder).filter((each) => each.endsWith('.json'))) {
        const { version, data } = JSON.parse(world.read(folder, name));
        const wrong = Object.fromEntries(Object.keys(data).map((key) => [key, value]));
        world.write(`${folder}/${name}`, envelope(wrong, version));
      }
      world.write(`${folder}/pull-requests.json`, envelope({ fetchedAt: 'now', pulls: { feat: value } }));
      expect(await answers()).toEqual(right);
    },
  );

  test("in an agent's record is kept, and never shown", async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const wrong = envelope({ cwd: feat, agent: 7, session: null, state: 'novel', at: 'noon', pid: 'mine' });
    const file = world.write(world.path('home/.local/state/lwt/agents/claude-1.json'), wrong);
    await expectToWork(world, main, ['list']);
    expect((await world.listed(main, 'feat')).agents).toEqual([]);
    expect(versionsOf(world, file)).toContain(wrong);
  });
});
