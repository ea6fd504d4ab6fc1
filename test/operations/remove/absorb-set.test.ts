import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { smallestFailing } from '../../../src/operations/remove/smallest-failing.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { repositoryState } from '../../support/state.ts';
import { someOf } from '../../support/tiers.ts';

function withThree(gate: string) {
  const world = new InProcessWorld();
  const main = world.repository();
  world.commit(main, { '.gitignore': '.env\n' });
  world.edit(main, { '.env': 'shared' });
  for (const name of 'abc') world.commit(world.worktree(main, name), { [name]: `${name}\n` });
  world.config(`copy: [.env]\npre_absorb_commands: [${JSON.stringify(gate)}]`);
  return { world, main };
}

test.each(someOf(['squash', 'rebase', 'merge']))(
  'by %s, a set with a stack in it is tested once, lands whole and is undone in one step',
  async (method) => {
    const { world, main } = withThree('echo * .env* >> ~/tested');
    const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'b');
    world.commit(child, { b: 'b\nmore\n' });
    world.commit(main, { moved: '' });
    const before = repositoryState(world, main);
    const args = ['absorb', 'child', 'a', 'b', '--method', method];
    expect(await world.json(main, ...args, '--dry-run')).toMatchObject({
      tested: true,
      removed: false,
      worktrees: ['b', 'child', 'a'].map((name) => ({ name })),
    });
    expect(repositoryState(world, main)).toEqual(before);
    await world.json(main, ...args);
    expect([
      world.read('home/tested'),
      world.read(main, 'b'),
      existsSync(child),
      world.git(main, 'branch', '--format=%(refname:short)'),
    ]).toEqual(['README.md a b moved .env\n'.repeat(2), 'b\nmore\n', false, 'c\nmain']);
    await world.json(main, 'undo');
    expect(repositoryState(world, main)).toEqual(before);
  },
);

test('the smallest set that fails is named with its output, and nothing changes', async () => {
  const { world, main } = withThree('if [ -e a -a -e c ]; then echo broken with ?; exit 1; fi');
  const before = repositoryState(world, main);
  const { code, stdout } = await world.lwt(main, 'absorb', 'a', 'b', 'c', '--json');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    { failing: ['a', 'c'], error: { details: expect.stringMatching(/broken with a c\n$/) } },
  ]);
  expect([repositoryState(world, main), world.git(main, 'worktree', 'list').split('\n').length]).toEqual([
    before,
    4,
  ]);
});

test('a conflict within the set, a branch that moves during the tests, and untrusted tests each stop it', async () => {
  const { world, main } = withThree('git -C $MAIN_WORKTREE_PATH/../trees/a commit --allow-empty -m Late');
  const head = world.commit(main, { '.wt': 'pre_absorb_commands: ["true"]' });
  const refusal = async (...args: string[]) => (await world.lwt(main, 'absorb', ...args)).stderr;
  expect(await refusal('a')).toContain('not trusted');
  expect(await refusal('a', '--trust')).toContain('a has moved since the tests began');
  world.commit(world.path('trees/c'), { b: 'other\n' });
  expect(await refusal('b', 'c')).toMatch(/after [bc], conflicts in b/);
  expect(world.head(main)).toBe(head);
});

test('a smaller set is found beside one from which nothing can be left out', async () => {
  const failingWith = (...sets: string[]) =>
    smallestFailing([...'abcde'], async (some) =>
      sets.some((set) => [...set].every((each) => some.includes(each))),
    );
  expect(await failingWith('abc', 'de')).toEqual({ smallest: ['d', 'e'], isProven: true });
  expect((await failingWith('')).smallest).toEqual([]);
});

test('the tests cannot empty a linked folder of the main worktree', async () => {
  const { world, main } = withThree('');
  world.edit(main, { 'node_modules/dep': 'kept' });
  world.config('symlink: [node_modules]\npre_absorb_commands: [rm node_modules/dep]');
  expect([
    (await world.json(main, 'absorb', 'a', '--dry-run')).tested,
    world.read(main, 'node_modules/dep'),
  ]).toEqual([true, 'kept']);
});
