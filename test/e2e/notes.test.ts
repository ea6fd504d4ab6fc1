import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('a note shows in the info block, and the task board ticks its checkboxes', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  await world.start(main, ['note', 'edit'], { input: '- [x] plan it\n```\n- [ ] not a task\n```\n' }).done;
  const screen = await world.open(feat);
  await screen.press('i');
  await screen.paste('# Goal\n- [ ] write **tests**');
  await screen.press('C-s');
  await screen.see(/Note +Goal/, '[ ] write tests');
  await screen.press('T');
  await screen.see(/\[x\] plan it +shop/, '1 of 2');
  await screen.type('j \r');
  await screen.see('[x] write tests');
  expect((await world.lwt(feat, 'note', 'show')).stdout).toBe('# Goal\n- [x] write **tests**\n');
});

test('a description, tags, an icon and a colour mark a worktree, and survive rename, delete and undo', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  const screen = await world.open(feat, { columns: 180 });
  await screen.type('#ui, urgent\rIbug\r');
  await screen.see(/🐛 feat .*#ui #urgent/);
  await screen.palette('Set the description');
  await screen.enter('The new look');
  await screen.see('#urgent The new look');
  await screen.palette('Set worktree colour');
  await screen.type('208\rk');
  await expect.poll(() => screen.text('-e')).toContain('38;5;208m');
  await screen.type('f#urg');
  await screen.see('1 of 1');
  for (const args of [['rename', 'feat', 'look'], ['delete', 'look'], ['undo']])
    await world.json(main, ...args);
  expect(await world.listed(main, 'look')).toMatchObject({
    description: 'The new look',
    tags: ['ui', 'urgent'],
  });
});

test('processes that edit notes at once lose nothing, even on the same note', async () => {
  const world = new World();
  const main = world.repository();
  const names = ['a', 'b', 'c', 'd'];
  for (const name of names) world.worktree(main, name);
  const screen = await world.open(world.path('trees/a'));
  await screen.type('ityped here');
  await screen.see('typed here');
  await Promise.all(
    names.map((name) => world.start(main, ['note', 'edit', name], { input: `about ${name}` }).done),
  );
  await screen.press('C-s');
  await screen.see('holds both versions');
  const notes = await Promise.all(
    names.map(async (name) => (await world.json(main, 'note', 'show', name)).note),
  );
  expect(notes).toEqual([
    expect.stringMatching(/^typed here[\s\S]*about a$/),
    'about b',
    'about c',
    'about d',
  ]);
});
