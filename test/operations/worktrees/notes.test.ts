import { expect, test } from 'vitest';
import { InProcessWorld } from '../../support/in-process.ts';

test('endless input is refused, and the note stays', async () => {
  const world = new InProcessWorld();
  const { feat } = world.withFeat();
  await world.start(feat, ['note', 'edit'], { input: 'kept' }).done;
  const { code, stderr } = await world.lwt(feat, 'note', 'edit', '--input', '/dev/zero');
  expect([code, stderr]).toEqual([2, expect.stringContaining('1 MB')]);
  expect((await world.json(feat, 'note', 'show')).note).toBe('kept');
});
