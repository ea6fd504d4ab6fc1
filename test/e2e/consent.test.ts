import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GitHub } from '../support/services/github.ts';
import { repositoryState } from '../support/state.ts';
import { World } from '../support/world.ts';

test('C and then Esc leaves the index as it was', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(main, { 'README.md': 'staged\n' });
  world.git(main, 'add', 'README.md');
  world.edit(main, { 'README.md': 'staged\nand not\n', 'private.txt': '' });
  const before = repositoryState(world, main);
  const screen = await world.open(main);
  await screen.see('private.txt');
  await screen.type('2C');
  await screen.see('Commit on main');
  await screen.press('Escape');
  await screen.seeNo('Commit on main');
  await screen.press('q');
  await screen.see('exit=0');
  expect(repositoryState(world, main)).toEqual(before);
});

test('M asks about trust before it waits for the checks, and no single key gives it', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const hub = new GitHub(world);
  hub.host(main, 'acme/shop', 'origin');
  world.edit(main, { '.wt': 'terminate_commands: [touch $HOME/ran]' });
  world.commit(feat);
  world.git(feat, 'push', '-u', 'origin', 'feat');
  hub.addPull({ headRefName: 'feat' });
  hub.checks = [{ name: 'test', status: 'IN_PROGRESS' }];
  const screen = await world.open(main);
  await screen.select('feat');
  await screen.type('M\r');
  await screen.see('Trust this repository');
  await screen.press('t', 'Enter');
  await screen.see('Type trust');
  expect(world.read('home/.local/state/lwt/trust.json')).toBeUndefined();
  await screen.enter('trust');
  await screen.see('Waiting for');
  hub.checks = [{ name: 'test', conclusion: 'SUCCESS' }];
  await screen.see('Merged');
  expect(world.read('home/ran')).toBe('');
});

test('a question that appears by itself ignores the keys that were being typed', async () => {
  const world = new World();
  const main = world.repository();
  world.commit(main, { 'package-lock.json': '{}' });
  world.script('npm', 'touch "$HOME/installed"');
  // The creation lasts until the test lets it end, by when the user has turned to other things.
  world.write(
    join(main, '.git/hooks/post-checkout'),
    '#!/bin/sh\nuntil [ -e "$HOME/go" ]; do sleep 0.05; done\n',
    0o755,
  );
  const screen = await world.open(main);
  await screen.type('c\rslow\r');
  screen.typeAhead('2');
  await screen.seeNo('enter jump');
  const typeUntil = (text: string) =>
    expect
      .poll(() => {
        screen.typeAhead('y');
        return screen.text();
      })
      .toContain(text);
  world.write(join(world.home, 'go'), '');
  await typeUntil('Keys wait a moment');
  await screen.seeNo('Keys wait a moment');
  await screen.see('Install its dependencies?');
  expect(world.read('home/installed')).toBeUndefined();
  await screen.press('y');
  await expect.poll(() => world.read('home/installed')).toBe('');
});
