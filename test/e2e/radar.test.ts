import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largestPeacefulSet } from '../../src/operations/radar/absorb-order.ts';
import { filesIn, repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

function lines(name: string, changes: Record<number, string> = {}) {
  return Array.from({ length: 12 }, (_, n) => `${changes[n] ?? `${name} line ${n}`}\n`).join('');
}

function scene(...names: string[]) {
  const world = new World();
  const main = world.repository();
  world.commit(main, { app: lines('app'), 'lib/one': lines('one'), 'lib/two': lines('two') });
  return { world, main, trees: names.map((name) => world.worktree(main, name)) };
}

async function collisions(world: World, cwd: string) {
  const { code, stdout } = await world.lwt(cwd, 'conflicts', '--json');
  const found = JSON.parse(stdout);
  expect(code).toBe(found.some(({ conflicts }) => conflicts.length > 0) ? 3 : 0);
  return Object.fromEntries(found.map(({ worktrees, ...files }) => [worktrees.sort().join(' '), files]));
}

test('committed, edited and untracked work counts, and the repository is left as it was', async () => {
  const { world, main, trees } = scene('a', 'b', 'c', 'apart');
  const [a, b, c, apart] = trees;
  world.commit(a, { app: lines('app', { 0: 'from a' }) });
  world.edit(b, { app: lines('app', { 0: 'from b' }), 'new *': 'b\n' });
  world.edit(c, { app: lines('app', { 11: 'from c' }), 'new *': 'c\n' });
  world.commit(apart);
  const everything = () => [repositoryState(world, main), filesIn(join(main, '.git/objects'))];
  const before = everything();
  const expected = {
    'a b': { conflicts: ['app'], overlaps: [] },
    'a c': { conflicts: [], overlaps: ['app'] },
    'b c': { conflicts: ['new *'], overlaps: ['app'] },
  };
  expect(await collisions(world, main)).toEqual(expected);
  expect(await collisions(world, apart)).toEqual(expected);
  expect(everything()).toEqual(before);

  world.edit(b, { app: lines('app', { 5: 'from b' }), 'new *': 'c\n' });
  expect(Object.values(await collisions(world, main)).flatMap(({ conflicts }) => conflicts)).toEqual([]);
});

test('the default branch takes part, also when no worktree has it', async () => {
  const { world, main, trees } = scene('a');
  world.commit(main, { app: lines('app', { 0: 'main' }) });
  world.edit(trees[0], { app: lines('app', { 0: 'a' }) });
  expect(await collisions(world, main)).toEqual({ 'a shop': { conflicts: ['app'], overlaps: [] } });
  world.git(main, 'switch', '-c', 'aside', 'HEAD~');
  expect(await collisions(world, main)).toEqual({ 'a main': { conflicts: ['app'], overlaps: [] } });
});

test('a branch in the middle of a rebase is still unmerged, and still conflicts', async () => {
  const { world, main, trees } = scene('a');
  world.commit(main, { app: 'main\n' });
  world.commit(trees[0], { app: 'a\n' });
  world.gitExpectingFailure(trees[0], 'rebase', 'main');
  expect(await world.listed(main, 'a')).toMatchObject({ operation: 'rebasing', merged: false });
  expect(await collisions(world, main)).toEqual({ 'a shop': { conflicts: ['app'], overlaps: [] } });
});

test('fetched commits count before the default branch has caught up', async () => {
  const { world, main, trees } = scene('a');
  world.commit(main, { app: 'upstream\n' });
  world.origin(main);
  world.git(main, 'reset', '--hard', 'HEAD~');
  world.commit(trees[0], { app: 'a\n' });
  expect(await collisions(world, main)).toEqual({ 'a shop': { conflicts: ['app'], overlaps: [] } });
  world.edit(main, { other: '' });
  expect((await world.lwt(main, 'conflicts')).stderr).toContain('not checked');
});

test('merge attributes are followed', async () => {
  const { world, main, trees } = scene('a', 'b');
  for (const path of trees) world.commit(path, { '.gitattributes': 'app merge=union\n', app: `${path}\n` });
  expect((await collisions(world, main))['a b'].conflicts).toEqual([]);
});

test('a file against a folder conflicts, and what a stacked branch inherits is no overlap', async () => {
  const { world, main, trees } = scene('a', 'b', 'parent');
  world.edit(trees[0], { docs: 'a file\n' });
  world.commit(trees[1], { 'docs/guide': 'in a folder\n' });
  world.commit(trees[2]);
  world.commit(world.worktree(main, 'child', 'child', 'parent'));
  expect(await collisions(world, main)).toEqual({ 'a b': { conflicts: ['docs'], overlaps: [] } });
});

const EDITS: ((world: World, path: string, side: string) => unknown)[] = [
  (world, path, side) => world.edit(path, { app: lines('app', { 0: side }) }),
  (world, path, side) => world.edit(path, { app: lines('app', { 11: side }) }),
  (world, path) => world.edit(path, { app: lines('app', { 0: 'the same' }) }),
  (world, path, side) => world.edit(path, { 'lib/one': lines('one', { 3: side }) }),
  (world, path, side) => world.edit(path, { 'lib/added': side }),
  (world, path, side) => world.run('sh', ['-c', `mv app app-${side} || :`], { cwd: path }),
  (world, path) => world.run('sh', ['-c', 'mv lib moved || :'], { cwd: path }),
  (world, path) => world.run('sh', ['-c', 'rm -rf lib; echo file > lib'], { cwd: path }),
  (_world, path) => rmSync(join(path, 'app'), { force: true }),
];

test.each([1, 2])('its verdicts are those of git merge (seed %i)', async (seed) => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
  const { world, main, trees } = scene(...names);
  const plan = fc.tuple(fc.subarray(EDITS, { minLength: 1, maxLength: 2 }), fc.boolean());
  const commitAll = (path: string) =>
    world.run('sh', ['-c', 'git add -A && git commit --allow-empty -m All'], { cwd: path });
  for (const [index, [edits, commits]] of fc.sample(plan, { seed, numRuns: names.length }).entries()) {
    for (const edit of edits) edit(world, trees[index], names[index]);
    if (commits) commitAll(trees[index]);
  }
  const predicted = Object.entries(await collisions(world, main))
    .filter(([, { conflicts }]) => conflicts.length > 0)
    .map(([pair]) => pair);

  trees.forEach(commitAll);
  const merge = 'git checkout -fq --detach $0; git merge -q --no-edit $1 >&2 || echo "$0 $1"';
  const real = names
    .flatMap((one, index) => names.slice(index + 1).map((other) => [one, other]))
    .flatMap((pair) => world.run('sh', ['-c', merge, ...pair], { cwd: main }) || []);
  expect(predicted.sort()).toEqual(real);
  expect(real.length).toBeGreaterThan(0);
  expect(real.length).toBeLessThan(21);
});

test('no set of branches that get along is larger than the one that is absorbed first', () => {
  const items = [0, 1, 2, 3, 4, 5, 6, 7];
  const edge = fc.uniqueArray(fc.constantFrom(...items), { minLength: 2, maxLength: 2 });
  const subsets = Array.from({ length: 256 }, (_, bits) => items.filter((item) => bits & (1 << item)));
  fc.assert(
    fc.property(fc.array(edge, { maxLength: 16 }), (edges) => {
      const isPeaceful = (set) => !edges.some((ends) => ends.every((end) => set.includes(end)));
      const found = largestPeacefulSet(items, (item) =>
        edges.filter((ends) => ends.includes(item)).map(([a, b]) => (a === item ? b : a)),
      );
      expect(isPeaceful(found)).toBe(true);
      expect(found.length).toBe(Math.max(...subsets.filter(isPeaceful).map((set) => set.length)));
    }),
    { seed: 3 },
  );
});

test('rows are marked as conflicts come and go, and the view shows the hunks and an order', async () => {
  const { world, main, trees } = scene('wide', 'top', 'end');
  world.commit(trees[0], { app: lines('app', { 0: 'wide top', 11: 'wide end' }) });
  world.commit(trees[1], { app: lines('app', { 0: 'only top' }) });
  world.edit(trees[2], { app: lines('app', { 11: 'only end' }) });
  const screen = await world.open(main, { rows: 50 });
  await screen.see('✗ wide', '✗ top', '✗ end');
  screen.press('V');
  await screen.see('Conflict radar', /3\. wide +meets/, /<<<<<<< top[^\n]*\n.*only top/, '~ app');
  screen.press('Escape');
  await screen.seeNo('Conflict radar');
  world.git(trees[1], 'reset', '--hard', 'main');
  await screen.seeNo('✗ top');
  await screen.see('✗ wide');
});
