import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('the log moves and rewords commits, warns of pushed ones, and keeps a message that was refused', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.commit(feat, undefined, 'Pushed');
  world.git(feat, 'push', 'origin', 'feat');
  for (const subject of ['Older', 'Newer']) world.commit(feat, undefined, subject);
  world.write(`${main}/.git/hooks/commit-msg`, '#!/bin/sh\n! grep -q wip "$1"\n', 0o755);
  const screen = await world.open(feat);
  await screen.press('3', 'M-j');
  await screen.seeSelected('Newer');
  await screen.type('w wip\r');
  await screen.see('✗');
  await screen.type('w');
  await screen.see('> Newer wip');
  await screen.type('\x17text\r');
  await screen.see('Reworded');
  expect(world.git(feat, 'log', '--format=%s', 'main..')).toBe('Older\nNewer text\nPushed');
  await screen.type('F');
  await screen.see('commits that have been pushed');
});

test('a stash shows on its worktree and in the delete dialog, and z applies it', async () => {
  const world = new World();
  const { feat } = world.withFeat();
  world.edit(feat, { draft: 'idea\n' });
  const screen = await world.open(feat);
  await screen.type('z\rhalf done\r');
  await screen.see(/feat +clean.*stash/, /Stash +half done/);
  await screen.type('D');
  await screen.see('1 stash stays in the stash list: half done');
  await screen.type('nz\rp');
  await screen.see('?? draft', 'and is dropped');
  expect(world.git(feat, 'stash', 'list')).toBe('');
  world.git(feat, 'stash', 'push', '-u', '-m', 'by git');
  await screen.see(/Stash +by git/);
});
