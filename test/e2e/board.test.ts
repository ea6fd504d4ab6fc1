import { expect, test } from 'vitest';
import { Jira } from '../support/services/jira.ts';
import { World } from '../support/world.ts';

test('Enter on the board starts a worktree, and the next time goes to it', async () => {
  const world = new World();
  const main = world.repository();
  const jira = new Jira();
  world.config(`${await jira.start()}issue_on_create: In Progress`);
  jira.add('Nice \x1b[2Jsearch');
  jira.add('Slow checkout');
  jira.add('Old work', 'Done');
  const screen = await world.open(main, { columns: 80 });
  await screen.press('E');
  await screen.see('To Do 2', 'Sprint 3', 'SHOP-1 Nice ^[[2Jsearch', 'column 1 of 4');
  await screen.type('j\r');
  await screen.see('New branch for SHOP-2');
  await screen.press('Enter');
  await screen.see('Created');
  await screen.press('k');
  await screen.press('E');
  await screen.see('In Progress 1');
  await screen.type('lm');
  await screen.enter('review');
  await screen.see('In Review 1');
  await screen.type('l\r');
  await screen.see(/›.*SHOP-2-slow/);
});

test('a commit in a parent marks the stack, and with the setting its children follow', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  world.commit(feat);
  const { path: child } = await world.json(main, 'create', 'child', '--from-branch', 'feat');
  world.commit(child);
  const screen = await world.open(main, { columns: 200 });
  world.commit(feat);
  await screen.see('sync children', 'needs sync');
  await screen.type('q');
  await screen.see('exit=0');
  world.config('auto_sync_children: true');
  await screen.enter('lwt');
  await screen.see('needs sync');
  const head = world.commit(feat);
  await screen.see('child rebased onto feat');
  expect(world.head(child, 'HEAD~')).toBe(head);
});
