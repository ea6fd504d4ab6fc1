import { execFile } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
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

test('a listed file that is saved again, taken back or removed shows as it is', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const original = world.read(feat, 'README.md');
  const screen = await world.open(main);
  world.edit(feat, { 'README.md': 'first', '*.txt': '' });
  await screen.see(/feat +~1 \?1/);
  world.edit(feat, { 'README.md': 'second' });
  world.edit(feat, { 'README.md.tmp': original });
  renameSync(join(feat, 'README.md.tmp'), join(feat, 'README.md'));
  await screen.see(/feat +\?1/);
  world.edit(feat, { '*.txt': 'again' });
  rmSync(join(feat, 'README.md'));
  await screen.see(/feat +~1 \?1/);
  rmSync(join(feat, '*.txt'));
  await screen.see(/feat +~1 (?!\?)/);
});

test('the selection stays on its item as rows come and go', async () => {
  const world = new World();
  const main = world.repository();
  const target = world.worktree(main, 'm');
  const screen = await world.open(main);
  await screen.press('j');
  await screen.see('2 of 2');
  const first = world.worktree(main, 'a');
  world.worktree(main, 'b');
  await screen.see('4 of 4');
  world.git(main, 'worktree', 'remove', first);
  await screen.see('3 of 3');
  await screen.press('Enter');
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
  await screen.press('@');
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
  await screen.press('Enter');
  await screen.see("This worktree's folder is missing");
  await screen.press('r', 'Home', 'Enter');
  await screen.see(new RegExp(`^${main}$`, 'm'), 'exit=0');
});

describe('with polling out of the way', () => {
  async function watching(prepare?: (world: World, feat: string) => void) {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'src/deep/file': '', '.gitignore': 'build/\n' });
    prepare?.(world, feat);
    world.config('refresh_interval: 3600');
    const screen = await world.open(main);
    await screen.see(/feat +clean/);
    return { world, feat, screen };
  }

  test('edits show in folders that are old, new, empty, replaced or no longer ignored', async () => {
    const { world, feat, screen } = await watching((world) => world.folder('trees/feat/empty/too'));
    const steps: [string, RegExp][] = [
      ['echo x > src/deep/file', /feat +~1 /],
      ['touch empty/too/a', /feat +~1 \?1/],
      ['mkdir -p new/er && touch new/er/a', /feat +~1 \?2/],
      ['touch new/er/b', /feat +~1 \?3/],
      ['rm -r new && mkdir -p new/er build/out', /feat +~1 \?1/],
      ['touch new/er/c', /feat +~1 \?2/],
      ['echo > .gitignore', /feat +~2 \?2/],
      ['touch build/out/d', /feat +~2 \?3/],
    ];
    for (const [script, shown] of steps) {
      world.run('sh', ['-c', script], { cwd: feat });
      await screen.see(shown);
    }
  });

  test('a folder is watched once a file in it has been committed by force', async () => {
    const { world, feat, screen } = await watching((world, feat) => world.edit(feat, { 'build/kept': '' }));
    world.edit(feat, { first: '' });
    await screen.see(/feat +\?1/);
    world.git(feat, 'add', '--force', '.');
    world.git(feat, 'commit', '-m', 'Keep');
    await screen.see(/feat +clean/);
    world.edit(feat, { 'build/kept': 'edited' });
    await screen.see(/feat +~1/);
  });

  test('an edit inside a submodule shows', async () => {
    const { world, feat, screen } = await watching((world, feat) => {
      const library = world.repository('library');
      world.commit(library, { 'inner/file': '' });
      world.git(feat, '-c', 'protocol.file.allow=always', 'submodule', 'add', library, 'lib');
      world.git(feat, 'commit', '-m', 'Add lib');
    });
    world.edit(feat, { first: '' });
    await screen.see(/feat +\?1/);
    world.edit(feat, { 'lib/inner/file': 'edited' });
    await screen.see(/feat +~1/);
  });

  test.runIf(process.platform === 'linux')('a build gets no watches, and hides no edit', async () => {
    const { world, feat, screen } = await watching();
    for (let n = 0; n < 1000; n++) world.edit(feat, { [`build/${n % 300}/${n}`]: '' });
    world.edit(feat, { 'src/new': '' });
    await screen.see(/feat +\?1/);
    const count = `cat /proc/$(pgrep -P ${screen.property('#{pane_pid}')})/fdinfo/* | grep -c ^inotify`;
    expect(Number(world.run('sh', ['-c', count]))).toBeLessThan(100);
  });
});

test('a config file is followed from when it first appears', async () => {
  const world = new World();
  const screen = await world.open(world.repository());
  await screen.see('clean');
  world.config('sort_mode: path');
  await screen.see('by path');
  world.config('sort_mode: active');
  await screen.seeNo('by path');
});

test('no git is left running, not even one that hangs in a batch', async () => {
  const world = new World();
  const main = world.repository();
  for (let n = 10; n < 24; n++) world.worktree(main, `w${n}`);
  rmSync(join(main, '.git/worktrees/w10/index'));
  world.run('mkfifo', [join(main, '.git/worktrees/w10/index')]);
  const screen = await world.open(main);
  await screen.see(/w10 +no reply/);
  await screen.press('q');
  await screen.see('exit=0');
  const inside = () => world.run('sh', ['-c', `lsof -a -c git -d cwd -Fn | grep ${world.root} || :`]);
  await expect.poll(inside).toBe('');
});
