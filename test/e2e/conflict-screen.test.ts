import { describe, expect, test } from 'vitest';
import { stacked } from '../support/scenes/stack.ts';
import { repositoryState } from '../support/state.ts';
import { longTest, someOf } from '../support/tiers.ts';
import { World } from '../support/world.ts';

describe('m, in a sync that has done api and waits in ui', () => {
  async function paused() {
    const scene = stacked();
    const { world, main, ui } = scene;
    world.commit(main, { ui: 'from main\n' }, 'newer');
    const before = repositoryState(world, main);
    expect((await world.lwt(ui, 'sync')).code).toBe(3);
    world.edit(ui, { ui: 'settled\n' });
    world.git(ui, 'add', 'ui');
    const screen = await world.open(ui);
    await screen.see('sync paused', 'rebasing');
    await screen.type('2m');
    await screen.see('Continue', 'Abort');
    return { ...scene, before, screen };
  }

  longTest('continues with the rest of the stack', async () => {
    const { docs, history, screen } = await paused();
    await screen.press('c');
    await screen.see('Synced');
    expect(history(docs)).toEqual(['docs', 'ui', 'api', 'newer']);
    await screen.seeNo('sync paused');
  });

  test('aborts all of it', async () => {
    const { world, main, before, screen } = await paused();
    await screen.press('a');
    await screen.seeNo(/sync paused|rebasing/);
    await expect.poll(() => repositoryState(world, main)).toEqual(before);
  });
});

describe('a file that still has conflict markers', () => {
  function conflicted() {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'from feat\n' });
    world.commit(main, { 'README.md': 'from main\n' });
    world.gitExpectingFailure(feat, 'rebase', 'main');
    return { world, feat, status: () => world.git(feat, '--no-optional-locks', 'status', '-s') };
  }

  test('is staged only after a yes', async () => {
    const { world, feat, status } = conflicted();
    const screen = await world.open(feat);
    await screen.see('UU README.md');
    await screen.type('2s');
    await screen.see('conflict markers');
    await screen.press('n');
    await screen.seeNo('conflict markers');
    expect(status()).toBe('UU README.md');
    await screen.press('s');
    await screen.see('conflict markers');
    await screen.press('y');
    await expect.poll(status).toBe('M  README.md');
  });

  test.each(someOf(['c', 'C']))('is not committed by %s after a no', async (key) => {
    const { world, feat, status } = conflicted();
    world.git(feat, 'add', 'README.md');
    const before = [world.head(feat), status()];
    const screen = await world.open(feat);
    await screen.see(/M +README\.md/);
    await screen.type(`2${key}`);
    await screen.see(/conflict markers|Commit on/);
    await screen.idle();
    if (!screen.text().includes('conflict markers')) await screen.enter('Unsettled');
    await screen.see('conflict markers');
    await screen.press('n');
    await screen.seeNo('conflict markers');
    expect([world.head(feat), status()]).toEqual(before);
  });
});
