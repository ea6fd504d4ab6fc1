import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largestPeacefulSet } from '../../../src/operations/radar/absorb-order.ts';
import { lines, scene } from '../../support/scenes/radar.ts';
import { filesIn, repositoryState } from '../../support/state.ts';
import type { World } from '../../support/world.ts';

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
  world.commit(main);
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

test('a branch that conflicts with the default branch gets no bystander blamed', async () => {
  const { world, main, trees } = scene('old');
  world.commit(trees[0], { 'README.md': 'old\n', app: lines('app', { 0: 'old' }) });
  world.commit(main, { 'README.md': 'main\n' });
  world.commit(world.worktree(main, 'new'), { app: lines('app', { 11: 'new' }) });
  world.commit(world.worktree(main, 'third'), { 'README.md': 'third\n' });
  expect(await collisions(world, main)).toEqual({
    'old shop': { conflicts: ['README.md'], overlaps: [] },
    'new old': { conflicts: [], overlaps: ['app'] },
    'old third': { conflicts: [], overlaps: [], unknown: ['README.md'] },
  });
});

test('a merged branch is left out, and so are ignored paths', async () => {
  const { world, main, trees } = scene('squashed', 'a', 'b');
  world.commit(trees[0], { app: 'squashed\n' });
  world.git(main, 'merge', '--squash', 'squashed');
  world.git(main, 'commit', '-m', 'Squashed');
  world.commit(main, { app: 'changed again\n' });
  for (const path of trees.slice(1)) world.commit(path, { 'web/deps.lock': path });
  expect(Object.keys(await collisions(world, main))).toEqual(['a b']);
  world.config('conflict_radar_ignore: ["*.lock"]');
  expect(await collisions(world, main)).toEqual({});
});

test('what cannot be checked is no all-clear, and is checked once it can be', async () => {
  const { world, main, trees } = scene('fix');
  world.commit(trees[0], { app: 'fix\n' });
  world.commit(main, { app: 'main\n' });
  world.git(main, 'config', 'uploadpack.allowFilter', 'true');
  world.git(world.root, 'clone', '--filter=blob:none', `file://${main}`, 'partial');
  const partial = world.path('partial');
  await world.json(partial, 'create', 'fix');
  expect(await world.lwt(partial, 'conflicts', '--offline')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('not everything could be checked'),
    stderr: expect.stringContaining('fix could not be checked'),
  });
  expect((await world.lwt(partial, 'conflicts')).code).toBe(3);
});

test('uncommitted files count as git would store them', async () => {
  const { world, main, trees } = scene('a', 'b');
  world.write(join(main, '.git/info/attributes'), 'app text\nlib/one filter=upper\n');
  world.git(main, 'config', 'filter.upper.clean', 'sed s/draft/FINAL/');
  world.commit(trees[0], { app: lines('app', { 0: 'a' }), 'lib/one': 'FINAL\n' });
  world.edit(trees[1], { app: lines('app', { 11: 'b' }).replaceAll('\n', '\r\n'), 'lib/one': 'draft\n' });
  expect(await collisions(world, main)).toEqual({ 'a b': { conflicts: [], overlaps: ['app', 'lib/one'] } });
});

test("one edit merges only that worktree's pairs again, and the report stays narrow", async () => {
  const names = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `a-worktree-with-a-rather-long-name-${n}`);
  const { world, main, trees } = scene(...names);
  for (const path of trees) world.commit(path, { app: `${path}\n` });
  world.write(join(main, '.git/info/attributes'), 'app merge=counted\n');
  world.git(main, 'config', 'merge.counted.driver', `echo >> ${world.path('merges')}; false`);
  const { stdout } = await world.lwt(main, 'conflicts');
  expect(stdout).toMatch(/^8 worktrees would conflict, in 1 file\.\n\n✗ app: 8 worktrees\n/);
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(world.read('merges')).toHaveLength(28);
  world.edit(trees[3], { app: 'edited\n' });
  const marked = async () => (await world.lwt(main, 'list')).stdout.match(/✗/g).length;
  expect(await marked()).toBe(7);
  expect(Object.keys(await collisions(world, main))).toHaveLength(28);
  expect([world.read('merges').length, await marked()]).toEqual([28 + 7, 8]);
});

test('a child that takes back what it inherited conflicts with a later change to that', async () => {
  const { world, main, trees } = scene('parent');
  world.commit(trees[0], { added: 'first\n' });
  const child = world.worktree(main, 'child', 'child', 'parent');
  world.git(child, 'rm', 'added');
  world.git(child, 'commit', '-m', 'Take it back');
  world.commit(trees[0], { added: 'second\n' });
  expect(await collisions(world, main)).toEqual({ 'child parent': { conflicts: ['added'], overlaps: [] } });
});

test('of a squashed branch, only the uncommitted work counts', async () => {
  const { world, main, trees } = scene('done', 'other');
  world.commit(trees[0], { app: 'squashed\n' });
  world.commit(main, { app: 'squashed\n' }, 'Squash');
  world.commit(main, { app: 'changed again\n' });
  for (const path of trees) world.edit(path, { notes: path });
  expect(await collisions(world, main)).toEqual({ 'done other': { conflicts: ['notes'], overlaps: [] } });
});

test('submodules that have gone different ways conflict', async () => {
  const { world, main, trees } = scene('a', 'b');
  const point = (path: string, digit: string) => {
    world.git(path, 'update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},sub`);
    world.git(path, 'commit', '-m', digit);
    mkdirSync(join(path, 'sub'), { recursive: true });
  };
  point(main, '1');
  for (const [index, path] of trees.entries()) {
    world.git(path, 'merge', 'main');
    point(path, `${index + 2}`);
  }
  expect(await collisions(world, main)).toEqual({ 'a b': { conflicts: ['sub'], overlaps: [] } });
});

test('a verdict does not outlive the attributes that it was reached under', async () => {
  const { world, main, trees } = scene('a', 'b');
  for (const path of trees) world.commit(path, { app: `${path}\n` });
  world.edit(main, { '.git/info/attributes': 'app merge=union' });
  expect((await collisions(world, main))['a b'].conflicts).toEqual([]);
  world.edit(main, { '.git/info/attributes': '' });
  expect((await collisions(world, main))['a b'].conflicts).toEqual(['app']);
});

test.runIf(process.platform === 'linux')(
  'a name that is not UTF-8, or no default branch, is a gap',
  async () => {
    const { world, main, trees } = scene('a', 'b');
    world.run('sh', ['-c', 'touch "$(printf "caf\\351")"'], { cwd: trees[0] });
    expect(await world.lwt(main, 'conflicts')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('a: a file whose name'),
    });
    world.git(main, 'switch', '--detach');
    world.git(main, 'branch', '-D', 'main');
    expect(await world.lwt(main, 'conflicts')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no default branch'),
    });
  },
);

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
