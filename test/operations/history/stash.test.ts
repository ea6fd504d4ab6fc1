import { expect, test } from 'vitest';
import { listStashes, stashesOf } from '../../../src/git/stashes.ts';
import { applyStash, discardStash, pushStash } from '../../../src/operations/history/stash.ts';
import { undo } from '../../../src/operations/undo/undo.ts';
import { collectGarbage, filesIn, makeMess, repositoryState } from '../../support/state.ts';
import { workspaceOf } from '../../support/workspace.ts';
import { World } from '../../support/world.ts';

async function messy() {
  const world = new World();
  const { main, feat } = world.withFeat();
  makeMess(world, feat);
  // Git's own stash refuses a file that is only intended to be added.
  world.git(feat, 'reset', '--', 'intended');
  const { workspace, named, ui } = await workspaceOf(world, main);
  return {
    world,
    main,
    feat,
    workspace,
    worktree: named('feat'),
    ui,
    stashes: () => listStashes(workspace.repository),
  };
}

test('a stash has the trees and message that git gives it, and undo takes it off the list again', async () => {
  const { world, main, feat, workspace, worktree, ui } = await messy();
  const before = repositoryState(world, main);
  const result = () => [
    world.git(feat, 'rev-parse', 'stash^{tree}', 'stash^1', 'stash^2^{tree}', 'stash^3^{tree}'),
    world.git(feat, 'stash', 'list'),
    filesIn(feat),
  ];
  await pushStash(workspace, worktree, '', ui);
  const byLwt = result();
  await undo(workspace);
  expect(repositoryState(world, main)).toEqual(before);
  world.git(feat, 'stash', 'push', '--include-untracked');
  expect(byLwt).toEqual(result());
});

test("applying git's stash gives git's files, and a conflict changes nothing", async () => {
  const { world, main, feat, workspace, worktree, stashes } = await messy();
  world.git(feat, 'stash', 'push', '--include-untracked', '-m', 'mine');
  const [stash] = stashesOf(await stashes(), worktree);
  const before = repositoryState(world, main);
  await applyStash(workspace, worktree, stash, { drops: true });
  const byLwt = filesIn(feat);
  expect(await stashes()).toEqual([]);
  await undo(workspace);
  expect(repositoryState(world, main)).toEqual(before);
  world.edit(feat, { both: 'newer\n' });
  await expect(applyStash(workspace, worktree, stash, { drops: true })).rejects.toThrow('conflicts in both');
  expect([world.read(feat, 'both'), await stashes()]).toEqual(['newer\n', [stash]]);
  world.git(feat, 'checkout', 'both');
  world.git(feat, 'stash', 'apply');
  expect(byLwt).toEqual(filesIn(feat));
});

test('the stash that was shown is dropped, wherever it has moved, and comes back after git gc', async () => {
  const { world, main, feat, workspace, stashes } = await messy();
  world.git(feat, 'stash', 'push', '--include-untracked', '-m', 'old');
  const [old] = await stashes();
  world.edit(main, { 'README.md': 'newer\n' });
  world.git(main, 'stash', 'push', '-m', 'new');
  await discardStash(workspace, old);
  expect((await stashes()).map(({ message }) => message)).toEqual(['On main: new']);
  collectGarbage(world, main);
  await undo(workspace);
  expect(world.git(main, 'show', 'stash:both', 'stash^3:run.sh')).toBe('staged\r\nand edited\r\n#!/bin/sh');
});

test('a stash stays with its branch when that is renamed', async () => {
  const { world, feat, stashes } = await messy();
  world.git(feat, 'stash');
  for (const name of ['second', 'third']) world.git(feat, 'branch', '-m', name);
  expect(await stashes()).toMatchObject([{ branch: 'third' }]);
});
