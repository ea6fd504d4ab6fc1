import { expect, test } from 'vitest';
import { withZellij } from '../support/scenes/zellij.ts';

test('from outside, Z attaches, and the row is marked', async () => {
  const { world, main, calls } = withZellij();
  const screen = await world.open(main);
  await screen.press('Z');
  await screen.see(/clean +zellij/);
  expect(calls()).toBe('attach --create-background wt-shop\nattach wt-shop\n');
});
