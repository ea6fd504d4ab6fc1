import { expect, test } from 'vitest';
import { stackNeighbours } from '../../../src/operations/stack/neighbours.ts';
import { InProcessWorld } from '../../support/in-process.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

test('steps lead to the children, the parent, and from the bottom to the default branch', async () => {
  const world = new World();
  const { main } = world.withFeat();
  for (const child of ['left', 'right']) {
    world.worktree(main, child);
    world.git(main, 'config', `branch.${child}.lwt-parent`, 'feat');
  }
  const { workspace, named } = await workspaceOf(world, main);
  const step = async (name: string, relative) =>
    (await stackNeighbours(workspace, named(name), relative)).map((each) => each.name);
  expect([await step('feat', 'child'), await step('left', 'parent'), await step('feat', 'parent')]).toEqual([
    ['left', 'right'],
    ['feat'],
    ['shop'],
  ]);
  await expect(step('shop', 'parent')).rejects.toThrow('main has no parent');
  await expect(step('left', 'child')).rejects.toThrow('left has no child');
});

test('a branch that is created from another is recorded as stacked on it', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const tip = world.commit(feat);
  await world.json(main, 'create', 'child', '--from-branch', 'feat');
  await world.json(main, 'create', 'plain', '--from-branch', 'main');
  expect(world.git(main, 'config', '--get-regexp', 'lwt-').split('\n').sort()).toEqual([
    `branch.child.lwt-base ${tip}`,
    'branch.child.lwt-parent feat',
  ]);
});
