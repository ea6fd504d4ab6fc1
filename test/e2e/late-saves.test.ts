import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withWriter } from '../support/scenes/late-writer.ts';
import { World } from '../support/world.ts';

describe('work that arrives after lwt has looked', () => {
  test('D removes only what its dialog showed', async () => {
    const world = new World();
    const { main, feat } = world.withFeat();
    world.edit(feat, { 'shown.txt': 'early\n' });
    const screen = await world.open(main);
    await screen.select('feat');
    await screen.press('D');
    await screen.see('Delete feat?', '1 changed file: shown.txt');
    world.edit(feat, { 'unseen.txt': 'late\n' });
    await screen.press('y');
    await screen.see(/^ ✗.*unseen\.txt/m);
    expect(world.git(feat, 'status', '-s')).toBe('?? shown.txt\n?? unseen.txt');
  });

  test('ignoring a failed terminate command does not run it again', async () => {
    const { world, main, feat } = withWriter('echo ran >> $HOME/runs && false');
    const screen = await world.open(main);
    await screen.select('feat');
    await screen.press('D');
    await screen.see('Delete feat?');
    await screen.press('y');
    await screen.see('A terminate command failed');
    await screen.press('Escape');
    await screen.see('Yes, ignore the failure');
    await screen.press('y');
    await screen.see('Removed feat');
    expect([existsSync(feat), world.read('home/runs')]).toEqual([false, 'ran\n']);
  });
});
