import { expect, test } from 'vitest';
import { removalObstacle } from '../../../src/operations/remove/obstacle.ts';
import { findMainWorktree, mainPath } from '../../../src/operations/repository/main-worktree.ts';
import { findJumpTarget } from '../../../src/operations/worktrees/jump.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

test.each([
  ['its HEAD', 'release', undefined, 'release'],
  ["the remote's default, before its HEAD", 'release', 'develop', 'develop'],
  ['a usual name, when nothing else says', 'gone', undefined, 'main'],
])(
  'in a bare repository ^, shared files and the guard against removal all go by %s',
  async (_name, head, announced, expected) => {
    const world = new World();
    const bare = world.path('bare.git');
    world.git(world.root, 'clone', '--bare', world.repository(), bare);
    world.git(bare, 'worktree', 'add', world.path('trees/main'), 'main');
    for (const name of ['develop', 'release']) world.worktree(bare, name);
    world.git(bare, 'symbolic-ref', 'HEAD', `refs/heads/${head}`);
    if (announced)
      world.git(bare, 'symbolic-ref', 'refs/remotes/origin/HEAD', `refs/remotes/origin/${announced}`);
    const { workspace, named } = await workspaceOf(world, bare);
    expect(workspace.worktrees.filter((each) => removalObstacle(workspace, each))).toEqual([named(expected)]);
    expect([findMainWorktree(workspace), await findJumpTarget(workspace, '^'), mainPath(workspace)]).toEqual([
      named(expected),
      named(expected),
      named(expected).path,
    ]);
  },
);
