import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { longTest } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

type Scene = { world: World; main: string; feat: string };

const twoCommits = ({ world, feat }: Scene) => [
  world.commit(feat, { a: '1\n' }),
  world.commit(feat, { b: '2\n' }),
];
const squash = (scene: Scene) => {
  twoCommits(scene);
  scene.world.commit(scene.main);
  scene.world.git(scene.main, 'merge', '--squash', 'feat');
  scene.world.git(scene.main, 'commit', '-m', 'Squashed');
};

const cases: [string, 'merged' | 'fresh' | 'neither', (scene: Scene) => unknown][] = [
  ['just created', 'fresh', () => undefined],
  ['created, and main moved on', 'fresh', ({ world, main }) => world.commit(main)],
  [
    'only caught up with main',
    'fresh',
    ({ world, main, feat }) => [
      world.commit(main),
      world.git(feat, 'rebase', 'main'),
      world.commit(main),
      world.git(feat, 'merge', 'main'),
    ],
  ],
  [
    'created, with no reflog',
    'fresh',
    ({ world, main }) => [world.commit(main), rmSync(join(main, '.git/logs'), { recursive: true })],
  ],
  ['with commits of its own', 'neither', twoCommits],
  [
    'fast-forwarded into main',
    'merged',
    (scene) => [twoCommits(scene), scene.world.git(scene.main, 'merge', 'feat')],
  ],
  [
    'merged, with no reflog',
    'merged',
    (scene) => [
      twoCommits(scene),
      scene.world.git(scene.main, 'merge', '--no-ff', 'feat'),
      rmSync(join(scene.main, '.git/logs'), { recursive: true }),
    ],
  ],
  ['squashed', 'merged', squash],
  [
    'rebased in',
    'merged',
    (scene) => [
      scene.world.commit(scene.main),
      scene.world.git(scene.main, 'cherry-pick', ...twoCommits(scene)),
    ],
  ],
  [
    'squashed, and the same lines then edited',
    'merged',
    (scene) => [squash(scene), scene.world.commit(scene.main, { a: 'edited\n' })],
  ],
  [
    'squashed, then given a new commit',
    'neither',
    (scene) => [squash(scene), scene.world.commit(scene.feat)],
  ],
  [
    'half picked',
    'neither',
    (scene) => [
      scene.world.commit(scene.main),
      scene.world.git(scene.main, 'cherry-pick', twoCommits(scene)[0]),
    ],
  ],
  [
    'merged on the remote only',
    'merged',
    (scene) => [
      scene.world.origin(scene.main),
      twoCommits(scene),
      scene.world.git(scene.feat, 'push', 'origin', 'feat:main'),
    ],
  ],
  [
    'never merged, with its upstream gone',
    'neither',
    (scene) => [
      scene.world.origin(scene.main),
      twoCommits(scene),
      scene.world.git(scene.feat, 'push', '-u', 'origin', 'feat'),
      scene.world.git(scene.feat, 'push', 'origin', ':feat'),
    ],
  ],
];

test.each(cases)('a branch %s is %s', async (_name, verdict, arrange) => {
  const world = new InProcessWorld();
  const scene = { world, ...world.withFeat() };
  arrange(scene);
  const objects = world.git(scene.main, 'count-objects');
  expect(await world.json(scene.main, 'list')).toMatchObject([
    { merged: false, fresh: false },
    { merged: verdict === 'merged', fresh: verdict === 'fresh' },
  ]);
  expect(world.git(scene.main, 'count-objects')).toBe(objects);
});

test('a branch on commits that only it has is not fresh; one that is new on its parent is', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.worktree(
    main,
    'topic',
    'topic',
    world.git(main, 'commit-tree', '-m', 'Theirs', '-p', 'HEAD', 'HEAD^{tree}'),
  );
  world.commit(feat);
  await world.json(main, 'create', 'child', '--from-branch', 'feat');
  expect((await world.json(main, 'list')).filter(({ fresh }) => fresh).map(({ name }) => name)).toEqual([
    'child',
  ]);
});

test('a change that is made again after the default branch reverted it is not merged', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.worktree(main, 'older');
  world.commit(world.path('trees/older'), { 'README.md': 'other\n' });
  world.commit(main, { 'README.md': 'wanted\n' });
  world.git(main, 'revert', '--no-edit', 'HEAD');
  world.commit(world.worktree(main, 'again'), { 'README.md': 'wanted\n' });
  world.commit(main);
  expect(await world.listed(main, 'again')).toMatchObject({ merged: false });
});

test('a merge driver that drops a change does not make its branch merged', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'README.md': 'feat\n' });
  world.commit(main, { 'README.md': 'main\n', '.gitattributes': 'README.md merge=ours\n' });
  world.git(main, 'config', 'merge.ours.driver', 'true');
  expect(await world.listed(main, 'feat')).toMatchObject({ merged: false });
});

test("mid-rebase a row keeps its branch's upstream and base, and says how far it is", async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.commit(feat, { 'README.md': 'feat\n' });
  world.git(feat, 'push', '-u', 'origin', 'feat');
  world.commit(feat);
  world.commit(main, { 'README.md': 'main\n' });
  world.gitExpectingFailure(feat, 'rebase', 'main');
  expect(await world.listed(main, 'feat')).toMatchObject({
    upstream: 'origin/feat',
    ahead: 1,
    behind: 0,
    base_ahead: 2,
    base_behind: 1,
  });
  expect((await world.lwt(main, 'list')).stdout).toContain('rebasing 1/2');
});

test('a new worktree is as old as itself, not as its commit', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.run('git', ['commit', '--amend', '--no-edit'], {
    cwd: main,
    env: { GIT_COMMITTER_DATE: '2001-01-01T00:00:00Z' },
  });
  const start = Date.now() - 2000;
  world.worktree(main, 'new');
  const [old, added] = (await world.json(main, 'list')).map(({ last_active }) => Date.parse(last_active));
  expect([new Date(old).getUTCFullYear(), added > start]).toEqual([2001, true]);
});

test('the same edit at another place that looks the same is not a squash', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const file = (...values: string[]) =>
    values.map((value, n) => `part ${n}\na\nb\nc\n${value}\nd\ne\nf\n`).join('');
  world.commit(main, { config: file('on', 'on') });
  world.commit(world.worktree(main, 'feat'), { config: file('on', 'off') });
  world.commit(main, { config: file('off', 'on') });
  expect(await world.listed(main, 'feat')).toMatchObject({ merged: false });
});

longTest(
  'answers that are carried over as the default branch moves equal those worked out afresh',
  async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    const scene = { world, main, feat };
    const other = world.worktree(main, 'other');
    world.commit(other);
    const moves: [() => unknown, boolean[]][] = [
      [() => twoCommits(scene), [false, false]],
      [() => world.commit(main), [false, false]],
      [
        () => [world.git(main, 'merge', '--squash', 'feat'), world.git(main, 'commit', '-m', 'All')],
        [true, false],
      ],
      [() => world.commit(main, { a: 'changed again\n' }), [true, false]],
      [() => world.git(main, 'merge', 'other'), [true, true]],
      [() => world.git(main, 'reset', '--hard', 'HEAD~3'), [false, false]],
    ];
    for (const [move, merged] of moves) {
      move();
      const carried = await world.json(main, 'list');
      expect(carried.slice(1).map((each) => each.merged)).toEqual(merged);
      const cache = join(main, '.git/lwt/cache');
      renameSync(cache, `${cache}.kept`);
      expect(await world.json(main, 'list')).toEqual(carried);
      rmSync(cache, { recursive: true });
      renameSync(`${cache}.kept`, cache);
    }
  },
);
