import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

const numbered = (changes: Record<number, string> = {}) =>
  Array.from({ length: 40 }, (_, n) => `${changes[n + 1] ?? `line ${n + 1}`}\n`).join('');

function changed() {
  const world = new World();
  const main = world.repository();
  world.commit(main, { a: numbered(), b: numbered() });
  world.edit(main, {
    a: numbered({ 10: 'first\nsecond\nthird' }),
    b: numbered({ 20: '  line 20' }),
    'yarn.lock': 'pinned\n',
  });
  return { world, main };
}

test('a file stays seen until it changes, and lockfiles are folded', async () => {
  const { world, main } = changed();
  const screen = await world.open(main);
  await screen.type('b');
  await screen.see('3 files', /a +\+3 −1/, /▸ yarn.lock.*generated/);
  await screen.type('mmq');
  world.edit(main, { b: numbered({ 20: 'newer' }) });
  await screen.type('b');
  await screen.see('1 seen', /▸ a +seen/, '+newer');
  await screen.type('\t\r');
  await screen.see('+pinned');
});

test('context, whitespace, side by side, help, the palette and the editor work in a diff', async () => {
  const { world, main } = changed();
  world.script('vim', 'echo "$@" > "$HOME/edited"');
  world.config('editor: vim');
  const screen = await world.open(main, { columns: 200, rows: 50 });
  await screen.type('b');
  await screen.see(/10 -line 10 +│10 \+first/);
  await screen.type('|+');
  await screen.see(/^.* 1 +1 +line 1 /m, '+  line 20');
  await screen.palette('Ignore whitespace');
  await screen.seeNo('+  line 20');
  await screen.type('?');
  await screen.see(/Help.*\n.*Reviewing a diff/);
  await screen.type('q/second\re');
  await expect.poll(() => world.read('home/edited')).toBe(`+11 ${main}/a\n`);
});

test('v and s stage lines, D discards them until undone, and c commits', async () => {
  const { world, main } = changed();
  const screen = await world.open(main);
  await screen.type('2\r/first\rvjs');
  await screen.see('a  staged');
  expect(world.git(main, 'diff', '--cached', '--numstat')).toBe('2\t0\ta');
  await screen.type('/third\rvDy');
  await screen.see('Discarded 1 changed line');
  expect(world.read(main, 'a')).toBe(numbered({ 10: 'first\nsecond' }));
  await screen.type('uy');
  await screen.see('+third');
  await screen.type('acEverything\r');
  await screen.see('No differences');
});

test('Tab reaches every file, from whichever was opened', async () => {
  const world = new World();
  const main = world.repository();
  world.edit(
    main,
    Object.fromEntries(Array.from({ length: 42 }, (_, n) => [`f${n + 10}`, `content ${n + 10}\n`])),
  );
  const screen = await world.open(main);
  await screen.type('2/f49\r\r\t\t');
  await screen.see('42 files', '+content 50', '+content 51');
});
