import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('edits, staging, commits and checkouts appear unasked', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const screen = await world.open(main);
  await screen.see(/feat +clean/);
  world.edit(main, { 'typed.txt': '' });
  await screen.see('?? typed.txt');
  world.edit(feat, { a: '' });
  await screen.see(/feat +\?1/);
  world.git(feat, 'add', 'a');
  await screen.see(/feat +\+1/);
  world.git(feat, 'commit', '-m', 'Elsewhere');
  await screen.see(/feat +clean +↑1/);
  world.git(feat, 'switch', '-c', 'nested/name');
  await screen.see(/feat +nested\/name/);
  world.git(main, 'merge', 'feat');
  await screen.see(/TA Elsewhere/);
});

test('the selection stays on its item as rows come and go', async () => {
  const world = new World();
  const main = world.repository();
  const target = world.worktree(main, 'm');
  const screen = await world.open(main);
  screen.press('j');
  await screen.see('2 of 2');
  const first = world.worktree(main, 'a');
  world.worktree(main, 'b');
  await screen.see('4 of 4');
  world.git(main, 'worktree', 'remove', first);
  await screen.see('3 of 3');
  screen.press('Enter');
  await screen.see(new RegExp(`^${target}$`, 'm'));
});

test("committing in a loop never meets lwt's index.lock", async () => {
  const world = new World();
  const main = world.repository();
  const screen = await world.open(main);
  const loop =
    'for n in $(seq 40); do echo $n > f; touch README.md; git add -A && git commit -qm "Loop $n" || exit 1; done';
  const { stderr } = await promisify(execFile)('sh', ['-c', loop], { cwd: main, env: world.env });
  expect(stderr).toBe('');
  await screen.see('Loop 40');
});

test('a worktree whose git hangs or fails says so, and the rest works', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.worktree(main, 'broken');
  world.worktree(main, 'stuck');
  world.write(join(main, '.git/worktrees/broken/index'), 'garbage');
  const stuckIndex = join(main, '.git/worktrees/stuck/index');
  rmSync(stuckIndex);
  world.run('mkfifo', [stuckIndex]);
  const listing = world.json(main, 'list');
  const screen = await world.open(main);
  await screen.see(/broken +✗ error/, /stuck +no reply/);
  world.commit(feat);
  await screen.see(/feat +clean +↑1/);
  screen.press('@');
  await screen.see('broken: git status failed', '$ git status', 'fatal:');
  expect(await listing).toMatchObject([
    { dirty: false },
    { dirty: null },
    { dirty: false },
    { dirty: null, error: expect.stringContaining('no answer') },
  ]);
});

test('it carries on when the current folder is deleted', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const screen = await world.open(feat);
  rmSync(feat, { recursive: true });
  await screen.see(/feat .* missing/);
  screen.press('Enter');
  await screen.see("This worktree's folder is missing");
  screen.press('r', 'Home', 'Enter');
  await screen.see(new RegExp(`^${main}$`, 'm'), 'exit=0');
});
