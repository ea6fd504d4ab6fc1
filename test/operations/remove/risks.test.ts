import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { removalObstacle } from '../../../src/operations/remove/obstacle.ts';
import {
  assessRisks,
  newRisk,
  readRemovalFacts,
  reasonToKeep,
} from '../../../src/operations/remove/risks.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

function scene() {
  const world = new World();
  const { main, feat } = world.withFeat();
  const look = async (name = 'feat') => {
    const { workspace, named } = await workspaceOf(world, main);
    const facts = await readRemovalFacts(workspace);
    return {
      obstacle: removalObstacle(facts.workspace, named(name)),
      risks: await assessRisks(facts, named(name)),
    };
  };
  return { world, main, feat, look };
}

test.each([
  ['nothing of its own', undefined, () => undefined],
  ['commits that its branch keeps', undefined, ({ world, feat }) => world.commit(feat)],
  [
    'an ignored file',
    undefined,
    ({ world, main, feat }) => [
      world.edit(main, { '.git/info/exclude': 'log' }),
      world.edit(feat, { log: '' }),
    ],
  ],
  [
    'a detached HEAD on a shared commit',
    undefined,
    ({ world, feat }) => world.git(feat, 'switch', '--detach'),
  ],
  ['an untracked file', 'has uncommitted changes (new)', ({ world, feat }) => world.edit(feat, { new: '' })],
  ['a deleted file', 'has uncommitted changes (README.md)', ({ feat }) => rmSync(join(feat, 'README.md'))],
  ['a bisect', 'is bisecting', ({ world, feat }) => world.git(feat, 'bisect', 'start')],
  [
    'a detached commit',
    'is detached, with commits that exist nowhere else',
    ({ world, feat }) => [world.git(feat, 'switch', '--detach'), world.commit(feat)],
  ],
  ['no .git file', expect.stringContaining('needs a repair'), ({ feat }) => rmSync(join(feat, '.git'))],
  [
    'a corrupt index',
    expect.stringContaining('could not be checked'),
    ({ world, main }) => world.edit(main, { '.git/worktrees/feat/index': 'x' }),
  ],
])('the reason to keep a worktree with %s', async (_name, reason, arrange) => {
  const { look, ...folders } = scene();
  arrange(folders);
  expect(reasonToKeep((await look()).risks)).toEqual(reason);
});

test('no flag removes the main worktree, a locked one, or one that holds another', async () => {
  const { world, main, feat, look } = scene();
  expect((await look()).obstacle).toBeUndefined();
  expect((await look('shop')).obstacle.reason).toBe('is the main worktree');
  world.git(main, 'worktree', 'add', join(feat, 'inner'));
  expect((await look()).obstacle.reason).toBe('holds the worktree inner');
  world.git(main, 'worktree', 'lock', '--reason', 'in review', feat);
  expect((await look()).obstacle).toEqual({ reason: 'is locked: in review', hint: '[unlock]' });
});

test('only what came after the first look is a new risk', async () => {
  const { world, feat, look } = scene();
  world.edit(feat, { seen: 'one', dropped: '' });
  const { risks: agreed } = await look();
  const news = async () => newRisk(agreed, (await look()).risks);
  rmSync(join(feat, 'dropped'));
  expect(await news()).toBeUndefined();
  world.edit(feat, { seen: 'two' });
  expect(await news()).toBe('has new uncommitted changes (seen)');
  world.commit(feat);
  expect(await news()).toBe('has just been given a new commit');
});
