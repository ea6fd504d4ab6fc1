import { expect, test } from 'vitest';
import { listWorktreeEntries } from '../../src/git/worktree-list.ts';
import { describeWorktrees } from '../../src/git/worktrees.ts';
import { openRepository } from '../../src/operations/repository/open-repository.ts';
import { World } from '../support/world.ts';

test('a worktree that moves while the list is being read stays in it', async () => {
  const world = new World();
  world.adoptEnvironment();
  const { main, feat } = world.withFeat();
  const { repository } = await openRepository(main);
  const beforeTheMove = await listWorktreeEntries(repository);
  world.git(main, 'worktree', 'move', feat, world.path('moved'));
  expect(await describeWorktrees(repository, beforeTheMove)).toMatchObject([
    { path: main },
    { id: 'feat', path: world.path('moved'), isMissing: false },
  ]);
});
