import { describe, expect, test } from 'vitest';
import { copyOf, subjects } from '../support/git-features.ts';
import { cloneForColleague } from '../support/scenes/colleague.ts';
import { repositoryState } from '../support/state.ts';
import { longTest, someOf } from '../support/tiers.ts';
import { World } from '../support/world.ts';

describe('S, when both sides have new commits and ours include a merge', () => {
  function diverged(key: string, value: string) {
    const world = new World();
    const main = world.repository();
    const origin = world.origin(main);
    const colleague = cloneForColleague(world, origin, 'main');
    const theirs = world.commit(colleague, undefined, 'Theirs');
    world.git(colleague, 'push');
    world.commit(world.worktree(main, 'side'), undefined, 'Side');
    world.git(main, 'merge', '--no-ff', '-m', 'Bring in side', 'side');
    world.git(main, 'config', key, value);
    return { world, main, origin, theirs };
  }

  test.each(someOf(['merges', 'no', 'true']))(
    'with pull.rebase=%s makes what git pull makes',
    async (value) => {
      const { world, main, origin, theirs } = diverged('pull.rebase', value);
      const copy = copyOf(world, main);
      world.git(copy, 'pull', '--no-edit');
      const history = (cwd: string) => [
        subjects(world, cwd, 'main'),
        world.git(cwd, 'log', '--format=%s %T', 'main').split('\n').sort(),
      ];
      await (await world.open(main)).press('S');
      await expect.poll(() => world.head(origin, 'main')).not.toBe(theirs);
      expect(history(origin)).toEqual(history(copy));
      expect(world.head(main)).toBe(world.head(origin, 'main'));
    },
  );

  test('with pull.ff=only shows an error, and pushes nothing', async () => {
    const { world, main, origin, theirs } = diverged('pull.ff', 'only');
    const ours = world.head(main);
    const screen = await world.open(main);
    await screen.press('S');
    await screen.see(/^ ✗/m);
    expect([world.head(main), world.head(origin, 'main')]).toEqual([ours, theirs]);
  });
});

longTest('S does not bring back a commit that its author took away with a forced push', async () => {
  const world = new World();
  const main = world.repository();
  const origin = world.origin(main);
  const colleague = cloneForColleague(world, origin, 'main');
  world.git(colleague, 'switch', '-c', 'feat');
  world.commit(colleague, undefined, 'Kept');
  world.commit(colleague, undefined, 'Regretted');
  world.git(colleague, 'push', '-u', 'origin', 'feat');
  world.git(main, 'fetch');
  const { path: feat } = await world.json(main, 'create', 'feat');
  world.commit(feat, undefined, 'Ours');
  world.git(colleague, 'reset', '--hard', 'HEAD^');
  const theirs = world.commit(colleague, undefined, 'Instead');
  world.git(colleague, 'push', '--force');
  await (await world.open(feat)).press('S');
  await expect.poll(() => world.head(origin, 'feat')).not.toBe(theirs);
  expect(subjects(world, origin, 'feat')).toEqual(['Ours', 'Instead', 'Kept', 'First commit']);
});

describe('a branch that was pushed and then rebased', () => {
  async function rebased() {
    const world = new World();
    const { main, feat } = world.withFeat();
    const origin = world.origin(main);
    const pushed = world.commit(feat, undefined, 'Ours');
    world.git(feat, 'push', '-u', 'origin', 'feat');
    world.commit(main, undefined, 'Newer');
    world.git(main, 'push');
    await world.json(feat, 'sync');
    const colleaguePushes = () => {
      const colleague = cloneForColleague(world, origin, 'feat');
      world.commit(colleague, undefined, 'Theirs');
      world.git(colleague, 'push');
      return world.head(colleague);
    };
    return { world, main, feat, origin, pushed, tip: world.head(feat), colleaguePushes };
  }

  test.each(someOf(['P', 'S']))('%s offers to replace the old commits, and Enter means no', async (key) => {
    const { world, feat, origin, pushed, tip } = await rebased();
    const screen = await world.open(feat);
    await screen.press(key);
    await screen.see('Replace origin/feat?');
    await screen.press('Enter');
    await screen.seeNo('Replace origin/feat?');
    expect([world.head(feat), world.head(origin, 'feat')]).toEqual([tip, pushed]);
    await screen.press(key);
    await screen.see('Replace origin/feat?');
    await screen.press('y');
    await screen.see('Pushed');
    expect([world.head(feat), world.head(origin, 'feat')]).toEqual([tip, tip]);
    expect(subjects(world, origin, 'feat')).toEqual(['Ours', 'Newer', 'First commit']);
  });

  test('a commit that arrives while the question is open is not replaced, even once fetched', async () => {
    const { world, feat, origin, colleaguePushes } = await rebased();
    const screen = await world.open(feat);
    await screen.press('P');
    await screen.see('Replace origin/feat?');
    const theirs = colleaguePushes();
    world.git(feat, 'fetch');
    await screen.press('y');
    await screen.see(/^ ✗/m);
    expect(world.head(origin, 'feat')).toBe(theirs);
  });

  test("S refuses when the remote also has a colleague's new commit", async () => {
    const { world, main, feat, origin, colleaguePushes } = await rebased();
    const theirs = colleaguePushes();
    const { records, worktrees } = repositoryState(world, main);
    const screen = await world.open(feat);
    await screen.press('S');
    await screen.see('rewritten');
    expect(repositoryState(world, main)).toMatchObject({ records, worktrees });
    expect(world.head(origin, 'feat')).toBe(theirs);
  });
});

test('P names a commit that was removed on purpose, also after a sync has copied it', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const origin = world.origin(main);
  const kept = world.commit(feat, undefined, 'Kept');
  world.commit(feat, undefined, 'Regretted');
  world.git(feat, 'push', '-u', 'origin', 'feat');
  world.git(origin, 'update-ref', 'refs/heads/feat', kept);
  world.commit(main);
  await world.json(main, 'sync', 'feat');
  const screen = await world.open(feat);
  await screen.press('P');
  await screen.see(/removed with a forced push:.*\n.*Regretted/);
});
