import { describe, expect, test } from 'vitest';
import { World } from '../support/world.ts';

describe('a rebase that has stopped', () => {
  function conflicting(files: Record<string, string> = {}) {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.commit(feat, { 'README.md': 'theirs\n' });
    world.commit(main, { 'README.md': 'ours\n', ...files });
    return { world, main, feat };
  }

  test('is not continued over an ignored file', async () => {
    const { world, main, feat } = conflicting();
    world.commit(feat, { '.env': 'tracked' });
    world.gitExpectingFailure(feat, 'rebase', 'main');
    world.edit(main, { '.git/info/exclude': '.env' });
    world.edit(feat, { 'README.md': 'both\n', '.env': 'mine' });
    world.git(feat, 'add', 'README.md');
    const screen = await world.open(feat);
    await screen.seeSelected('feat');
    await screen.press('m');
    await screen.see('Continue');
    await screen.press('c');
    await screen.see('in the way: .env');
    expect(world.read(feat, '.env')).toBe('mine');
  });
});
