import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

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
  const world = new World();
  const scene = { world, ...world.withFeat() };
  arrange(scene);
  const objects = world.git(scene.main, 'count-objects');
  expect(await world.json(scene.main, 'list')).toMatchObject([
    { merged: false, fresh: false },
    { merged: verdict === 'merged', fresh: verdict === 'fresh' },
  ]);
  expect(world.git(scene.main, 'count-objects')).toBe(objects);
});
