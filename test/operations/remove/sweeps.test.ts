import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { sessions, tmux } from '../../support/scenes/tmux.ts';
import { World } from '../../support/world.ts';

test('sweeps take unchanged and gone worktrees but not their branches, and never one with changes', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const origin = world.origin(main);
  const [gone, , dirty] = ['gone', 'fresh', 'dirty'].map((name) => world.worktree(main, name));
  world.commit(gone);
  world.git(gone, 'push', '-u', 'origin', 'gone');
  world.git(origin, 'branch', '-D', 'gone');
  world.edit(dirty, { work: 'x' });
  expect((await world.json(main, 'prune', '--gone', '-n')).items).toMatchObject([{ name: 'gone' }]);
  expect((await world.json(main, 'prune', '--unchanged', '-y')).items.map(({ name }) => name)).toEqual([
    'fresh',
    'gone',
  ]);
  expect(world.git(main, 'branch', '--format=%(refname:short)')).toBe('dirty\nfresh\ngone\nmain');
});

test('cleanup --all takes stale branches and stray folders, but no checkout, and undo brings them back', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.config('prune_stale_branches: true\nworktree_dir: $LWT_REPO_PATH/.trees');
  world.commit(feat);
  world.git(main, 'merge', 'feat');
  world.git(main, 'worktree', 'remove', feat);
  world.git(main, 'branch', 'unused');
  world.edit(main, { '.trees/stray/file': 'work' });
  world.repository('shop/.trees/deep/a/b/clone');
  expect((await world.json(main, 'prune', '-n')).items).toMatchObject([{ kind: 'branch', branch: 'feat' }]);
  expect(await world.json(main, 'cleanup', '--all')).toMatchObject({
    worktrees: 0,
    branches: 1,
    orphans: 1,
    failures: 0,
  });
  expect([readdirSync(`${main}/.trees`), world.git(main, 'branch', '--format=%(refname:short)')]).toEqual([
    ['deep'],
    'main\nunused',
  ]);
  await world.json(main, 'trash', 'restore', 'stray');
  await world.json(main, 'undo');
  expect([world.read(main, '.trees/stray/file'), world.head(main, 'feat')]).toEqual([
    'work',
    world.head(main),
  ]);
});

test("--stop ends the worktree's session and processes, but nothing of the user's own terminal", async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await world.json(feat, 'exec', '-k', 't');
  tmux(world, 'new-session', '-d', '-s', 'other', '-c', main);
  tmux(world, 'set-option', '-t', 'other', '@lwt_worktree', sessions(world).at(-1).slice(-6));
  const server = spawn('cat', { cwd: feat, detached: true });
  onTestFinished(() => void server.kill());
  const ended = once(server, 'exit');
  const screen = await world.tmux.shell(feat);
  await screen.run('{ tail -f /dev/null & }');
  expect(await screen.run('lwt delete --stop; jobs')).toMatch(/Removed feat.*Running +tail/s);
  expect([await ended, sessions(world)]).toEqual([[null, 'SIGTERM'], ['other']]);
});
