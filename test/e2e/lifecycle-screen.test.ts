import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { longTest } from '../support/tiers.ts';
import { World } from '../support/world.ts';

test('c previews and checks the name as it is typed, then selects the new worktree', async () => {
  const world = new World();
  const { main } = world.withFeat();
  const screen = await world.open(main);
  await screen.type('c\rfeat/x');
  await screen.see('git cannot have a branch feat/x beside the branch feat');
  await screen.press('Enter', 'C-u');
  await screen.type('Fix it now');
  await screen.see('Branch  Fix-it-now', 'Path    ~/.local/share/worktrees/shop/Fix-it-now');
  await screen.press('Enter');
  await screen.seeSelected('Fix-it-now');
  await screen.type('cefeat\r');
  await screen.see('feat is already checked out');
  await screen.press('Enter');
  await screen.seeSelected('feat');
});

longTest('a tag, a commit, a typed ref and a custom menu each give a base', async () => {
  const world = new World();
  const main = world.repository();
  const [first, second] = [world.head(main), world.commit(main, undefined, 'Second')];
  world.commit(main);
  world.git(main, 'tag', 'v1', first);
  world.config('custom_create_menus:\n  - {label: Ticket, command: echo ABC-12, post_command: touch posted}');
  const screen = await world.open(main);
  for (const [keys, name, start] of [
    ['cbv1\r', 'tagged', first],
    ['ccSecond\r', 'picked', second],
    ['cbmain~1\r', 'relative', second],
    ['c1v1\r', '', first],
  ]) {
    await screen.type(`${keys}${name}\r`);
    await screen.seeSelected(name || 'ABC-12');
    expect(world.head(main, name || 'ABC-12')).toBe(start);
    await screen.see('Created');
    await screen.press('Home');
  }
  await expect.poll(() => world.read('home/.local/share/worktrees/shop/ABC-12/posted')).toBe('');
});

test('hooks show their output as it comes, and can be stopped', async () => {
  const world = new World();
  const main = world.repository();
  world.commit(main, { '.wt': 'init_commands: ["echo step $((1 + 1)); sleep 600"]' });
  const screen = await world.open(main);
  await screen.type('c\rslow\r');
  await screen.see('Trust this repository', 'sleep 600');
  world.edit(main, { '.wt': 'init_commands: [echo swapped]' });
  await screen.enter('ttrust');
  await screen.see('step 2');
  await screen.press('C-c');
  await screen.see('Setting up slow stopped');
  expect(await world.listed(main, 'slow')).toBeDefined();
});

test('D says what is at stake and hits the worktree it showed; u brings it back', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat);
  world.edit(feat, { 'wip.txt': '' });
  const screen = await world.open(main);
  await screen.type('jD');
  await screen.see(
    'Delete feat?',
    '1 changed file: wip.txt',
    '1 commit found nowhere else',
    'The branch feat stays',
  );
  const newcomer = world.worktree(main, 'a');
  await screen.see('3 worktrees');
  await screen.press('y');
  await screen.see('Removed feat. The branch feat is kept');
  expect([existsSync(feat), existsSync(newcomer)]).toEqual([false, true]);
  await screen.type('uy');
  await screen.see('?? wip.txt');
});

test('marks, the trash browser, rename, absorb and prune', async () => {
  const world = new World();
  const main = world.repository();
  for (const name of ['a', 'b', 'c', 'd'])
    world.commit(world.worktree(main, name), undefined, `Work on ${name}`);
  world.git(main, 'merge', 'd');
  const screen = await world.open(main);
  await screen.type('j  D');
  await screen.see('Delete 2 worktrees?');
  await screen.press('Enter');
  await screen.see('3 worktrees');
  await screen.palette('Trash: restore');
  await screen.enter('b');
  await screen.see('Restored b');
  await screen.type('m2\r');
  await screen.see('Renamed to b2');
  await screen.type('A\r');
  await screen.see('Absorbed b2 into main');
  await screen.press('X');
  await screen.see(/\[x\] d +merged into main/, /\[ \] c +not merged/);
  await screen.press('Enter');
  await screen.see('Pruned 1 worktree');
  expect(world.git(main, 'log', '-1', '--format=%s')).toBe('Work on b');
  expect((await world.json(main, 'list')).map(({ name }) => name)).toEqual(['shop', 'c']);
});

test('P offers an upstream, R fetches, S pulls and pushes, and undo owns up about a push', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const origin = world.origin(main);
  world.commit(feat);
  const screen = await world.open(feat);
  await screen.press('P');
  await screen.see('Push to origin/feat and track it');
  await screen.press('y');
  await screen.see('Pushed feat', '✓ origin/feat');
  world.git(world.root, 'clone', '-b', 'feat', origin, 'colleague');
  world.commit(world.path('colleague'), { theirs: '' });
  world.git(world.path('colleague'), 'push');
  world.commit(feat);
  await screen.press('R');
  await screen.see('↑1↓1 origin/feat', 'Fetched');
  await screen.press('S');
  await screen.see('Pulled 1 commit');
  expect([world.head(origin, 'feat'), world.read(feat, 'theirs')]).toEqual([world.head(feat), '']);
  await expect.poll(() => screen.text()).not.toContain('Syncing');
  await screen.press('u');
  await screen.see('"push feat" cannot be undone');
});

test('an ssh that wants a passphrase gets the terminal only when the user asked for the fetch', async () => {
  const world = new World();
  const main = world.repository();
  const origin = world.origin(main);
  world.git(origin, 'branch', 'news');
  world.git(main, 'remote', 'set-url', 'origin', `somehost:${origin}`);
  // Stands in for ssh, which reads a passphrase from /dev/tty whatever its stdin is.
  world.env.GIT_SSH_COMMAND = world.script(
    'asking-ssh',
    'printf "Passphrase: " > /dev/tty && read word < /dev/tty && [ "$word" = sesame ] || exit 255\nexec sh -c "$2"',
  );
  world.env.GIT_SSH_VARIANT = 'simple';
  expect((await world.lwt(world.root, 'clone', `somehost:${origin}`, 'unattended')).code).toBe(6);
  const screen = await world.open(main);
  await screen.press('R');
  await screen.see(/^Passphrase:/m);
  await screen.enter('sesame');
  await screen.see('Fetched all remotes');
  expect(existsSync(join(main, '.git/refs/remotes/origin/news'))).toBe(true);
});
