import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';
import { collectGarbage, makeMess, repositoryState } from '../../support/state.ts';
import { longTest } from '../../support/tiers.ts';
import type { World } from '../../support/world.ts';

const branches = (world: World, main: string) =>
  world.git(main, 'branch', '--format=%(refname:short)').split('\n');

test('the main worktree and a locked one are refused on every path', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.git(main, 'switch', '-c', 'elsewhere');
  world.commit(feat);
  world.git(main, 'branch', '-f', 'main', 'feat');
  await world.json(main, 'lock', 'feat', '--reason', 'in review');
  const before = repositoryState(world, main);
  for (const args of [['delete', '--force'], ['absorb'], ['rename', 'x']]) {
    expect((await world.lwt(main, ...args)).code).toBe(5);
    expect(await world.lwt(feat, ...args)).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('locked: in review'),
    });
  }
  expect(await world.json(main, 'prune', '--yes')).toMatchObject({
    items: [],
    kept: [{ name: 'feat', reason: 'is locked: in review' }],
  });
  expect((await world.lwt(main, 'delete', 'fe')).code).toBe(7);
  expect(repositoryState(world, main)).toEqual(before);
});

test('a deleted worktree comes back identical, also after git gc', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.origin(main);
  world.git(feat, 'push', '-u', 'origin', 'feat');
  makeMess(world, feat);
  const [before, numbers] = [repositoryState(world, main), await world.listed(main, 'feat')];
  expect(await world.lwt(main, 'delete', 'feat')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('--force'),
  });
  expect((await world.lwt(main, 'delete', 'feat', '--force', '--delete-branch')).stderr).toMatch(
    /and its branch feat[\s\S]*--purge/,
  );
  expect([existsSync(feat), branches(world, main)]).toEqual([false, ['main']]);
  collectGarbage(world, main);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  expect(await world.listed(main, 'feat')).toEqual(numbers);
  expect(world.run('sh', ['-c', 'git fsck --full --no-dangling 2>&1 || :'], { cwd: feat })).toBe('');
});

longTest('one that is detached, or in the middle of a rebase, needs --force and comes back', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const loose = world.worktree(main, 'loose');
  world.git(loose, 'switch', '--detach');
  world.commit(loose);
  world.commit(feat, { 'README.md': 'feat\n' });
  world.commit(main, { 'README.md': 'main\n' });
  world.gitExpectingFailure(feat, 'rebase', 'main');
  const before = repositoryState(world, main);
  for (const name of ['loose', 'feat']) expect((await world.lwt(main, 'delete', name)).code).toBe(5);
  await world.json(main, 'delete', 'loose', 'feat', '--force');
  collectGarbage(world, main);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  world.git(feat, 'rebase', '--abort');
});

test('the branch goes only if it is merged, or lwt made it and it never moved', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  world.worktree(main, 'theirs');
  await world.json(main, 'create', 'unused');
  world.commit((await world.json(main, 'create', 'unique')).path);
  for (const name of ['merged', 'merged-kept'])
    world.git(main, 'merge', world.commit(world.worktree(main, name)));
  const { stderr } = await world.lwt(main, 'delete', 'theirs', 'unused', 'unique', 'merged');
  await world.json(main, 'delete', 'merged-kept', '--no-branch');
  expect(stderr).toContain('The branch unique is kept: it has 1 commit found nowhere else');
  expect(branches(world, main)).toEqual(['main', 'merged-kept', 'theirs', 'unique']);
});

test('a check that cannot finish means no', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.write(join(main, '.git/worktrees/feat/index'), 'garbage');
  expect(await world.lwt(main, 'delete', 'feat')).toMatchObject({
    code: 5,
    stderr: expect.stringContaining('could not be checked'),
  });
  await world.json(main, 'delete', 'feat', '--force');
  await world.json(main, 'undo');
  expect(world.read(feat, 'README.md')).toBeDefined();
});

describe('the trash', () => {
  test('restores one worktree out of order, even when its id has been taken', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.edit(feat, { precious: 'work' });
    await world.json(main, 'delete', 'feat', '--force', '--delete-branch');
    world.worktree(main, 'team/feat', 'other');
    expect(await world.json(main, 'trash', 'list')).toMatchObject([{ name: 'feat', path: feat }]);
    await world.json(main, 'trash', 'restore', 'feat');
    expect(world.git(feat, 'status', '--short', '--branch')).toBe('## feat\n?? precious');
    expect([await world.json(main, 'trash', 'list'), (await world.lwt(main, 'undo')).code]).toEqual([[], 7]);
  });

  test('emptying it never follows a link, and undo then says why it cannot', async () => {
    const world = new InProcessWorld();
    const { main, feat } = world.withFeat();
    world.write(world.path('outside/keep'), 'mine');
    symlinkSync(world.path('outside'), join(feat, 'link'));
    await world.json(main, 'delete', 'feat', '--force');
    expect((await world.lwt(main, 'trash', 'empty')).stderr).toContain('--yes');
    await world.json(main, 'trash', 'empty', '--yes');
    expect([
      world.read('outside/keep'),
      readdirSync(join(main, '.git/lwt/trash')),
      world.git(main, 'for-each-ref', 'refs/lwt'),
    ]).toEqual(['mine', [], '']);
    expect(await world.lwt(main, 'undo')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('emptied'),
    });
  });

  test('expires by itself', async () => {
    const world = new InProcessWorld();
    const { main } = world.withFeat();
    await world.json(main, 'delete', 'feat');
    world.config('trash_days: 0');
    await world.json(main, 'list');
    await expect
      .poll(() => ['trash', 'journal'].flatMap((name) => readdirSync(join(main, '.git/lwt', name))))
      .toEqual([]);
  });

  const hasOtherFilesystem = existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync('/tmp').dev;
  test.runIf(hasOtherFilesystem)('works for a worktree on another filesystem', async () => {
    const world = new InProcessWorld();
    const main = world.repository();
    const disk = mkdtempSync('/dev/shm/lwt-');
    onTestFinished(() => rmSync(disk, { recursive: true }));
    world.git(main, 'worktree', 'add', join(disk, 'far'));
    makeMess(world, join(disk, 'far'));
    const before = repositoryState(world, main);
    await world.json(join(disk, 'far'), 'create', 'near', '--with-change');
    await world.json(main, 'delete', 'far');
    expect(readdirSync(disk)).toEqual(['.lwt-trash']);
    for (const _ of ['delete', 'create']) await world.json(main, 'undo');
    expect(repositoryState(world, main)).toEqual(before);
    await world.json(main, 'delete', 'far', '--force', '--purge');
    expect(readdirSync(disk)).toEqual([]);
  });
});

test('a terminate hook finishes before the folder moves, and its failure stops the removal', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  world.config('terminate_commands: ["sleep 0.3; cat $WORKTREE_PATH/README.md >> $HOME/seen", "exit 4"]');
  expect(await world.lwt(main, 'delete', 'feat')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('was not removed'),
  });
  expect(existsSync(feat)).toBe(true);
  await world.json(main, 'delete', 'feat', '--force');
  expect([existsSync(feat), world.read('home/seen')]).toEqual([false, 'one\ntwo\nthree\n'.repeat(2)]);
  expect((await world.lwt(main, 'undo')).stdout).toContain(
    'Not reversed: whatever the terminate commands did',
  );
});

test('prune takes merged worktrees and stale records, gives a reason for the rest, and is one undo', async () => {
  const world = new InProcessWorld();
  const main = world.repository();
  const [dirty, busy, merged] = ['dirty', 'busy', 'merged'].map((name) => world.worktree(main, name));
  for (const path of [dirty, busy, merged]) world.git(main, 'merge', '--no-edit', world.commit(path));
  world.commit(world.worktree(main, 'squashed'));
  world.git(main, 'merge', '--squash', 'squashed');
  world.git(main, 'commit', '-m', 'Squashed');
  world.worktree(main, 'fresh');
  world.commit(world.worktree(main, 'open'));
  rmSync(world.worktree(main, 'stale'), { recursive: true });
  world.edit(dirty, { wip: '' });
  const server = spawn('cat', { cwd: busy, detached: true });
  onTestFinished(() => void server.kill());
  const before = repositoryState(world, main);
  const plan = await world.json(main, 'prune', '--dry-run');
  expect(plan.items.map(({ name }) => name)).toEqual(['merged', 'squashed', 'stale']);
  expect(plan.kept.map(({ name, reason }) => `${name} ${reason}`).join('\n')).toMatch(
    /busy is in use by cat.*\ndirty has uncommitted.*\nfresh is fresh.*\nopen is not merged/,
  );
  expect(await world.lwt(main, 'prune')).toMatchObject({ code: 5, stderr: expect.stringContaining('--yes') });
  expect(await world.json(main, 'prune', '--yes')).toMatchObject(plan);
  expect(branches(world, main)).toEqual(['busy', 'dirty', 'fresh', 'main', 'open', 'stale']);
  await world.json(main, 'undo');
  expect(repositoryState(world, main)).toEqual(before);
  expect((await world.lwt(main, 'delete', 'busy')).stderr).toContain('in use by cat');
});

test('undo refuses to overwrite newer work, and says what is in the way', async () => {
  const world = new InProcessWorld();
  const { main, feat } = world.withFeat();
  const refusal = async () => {
    const before = repositoryState(world, main);
    const { code, stderr } = await world.lwt(main, 'undo');
    expect([code, repositoryState(world, main)]).toEqual([5, before]);
    return stderr;
  };
  await world.json(main, 'delete', 'feat');
  world.write(join(feat, 'new'), '');
  expect(await refusal()).toContain(`something new is at ${feat}`);
  const { path } = await world.json(main, 'create', 'other');
  world.edit(path, { wip: '' });
  expect(await refusal()).toContain('changes that are not committed');
  world.commit(path, { wip: 'done' });
  expect(await refusal()).toContain('new commits');
  await world.json(main, 'absorb', 'other');
  world.edit(main, { wip: 'edited' });
  expect(await refusal()).toContain('wip in shop has changed since');
  world.git(main, 'commit', '-am', 'Later');
  expect(await refusal()).toContain('main has moved since');
});
