import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PtyScreen } from '../../scripts/support/pty-screen.ts';
import type { Screen } from '../support/screen.ts';
import { World } from '../support/world.ts';

const MODES = '#{alternate_on} #{cursor_flag} #{wrap_flag} #{mouse_any_flag} #{mouse_sgr_flag}';

function lwtPid(world: World) {
  const line = world
    .run('ps', ['axww', '-o', 'pid=,args='])
    .split('\n')
    .find((each) => each.includes(`${world.bin}/lwt`));
  return line ? Number.parseInt(line, 10) : undefined;
}

async function expectRestored(screen: Screen) {
  await expect.poll(() => screen.property(MODES)).toBe('0 1 1 0 0');
  expect(await screen.run('stty -a')).toMatch(/ icanon .* echo /s);
}

test('keys that arrive in one read, even before the first frame, act as if typed slowly', async () => {
  const world = new World();
  const main = world.repository();
  world.worktree(main, 'alpha');
  const topic = world.worktree(main, 'topic');
  const screen = await world.tmux.shell(main);
  // The shell waits at a gate with the terminal in its usual mode, while the keys are typed.
  world.run('mkfifo', [world.path('gate')]);
  await screen.enter(`echo wait''ing; cat ../gate; lwt`);
  await screen.see('waiting');
  screen.typeAhead('fto\r\r');
  await screen.see('fto');
  world.write(world.path('gate'), '');
  await screen.see(new RegExp(`^${topic}$`, 'm'));
});

test('a paste is text: it submits nothing and presses no key', async () => {
  const world = new World();
  const screen = await world.open(world.repository());
  await screen.paste('q\nq\n');
  await screen.press('f');
  await screen.paste('first\nsecond\n');
  await screen.type('!');
  await screen.see('Filter: first second!');
});

test.each([
  ['q', 0],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
  ['SIGINT', 130],
])('after %s the terminal is restored', async (ending, code) => {
  const world = new World();
  const screen = await world.open(world.repository());
  expect(screen.property(MODES)).toBe('1 0 0 1 1');
  if (ending === 'q') await screen.press('q');
  else process.kill(lwtPid(world), ending);
  await screen.see(`exit=${code}`);
  await expectRestored(screen);
});

test('a crash restores the terminal and prints one line', async () => {
  const world = new World();
  const fault = world.write(
    world.path('fault.cjs'),
    "process.on('SIGUSR2', () => { throw new Error('boom'); });",
  );
  const screen = await world.open(world.repository(), { env: { NODE_OPTIONS: `--require=${fault}` } });
  process.kill(lwtPid(world), 'SIGUSR2');
  await screen.see(/^lwt: boom\. .*\nexit=1/m);
  await expectRestored(screen);
});

test('Ctrl-Z gives the shell back, and fg returns to the same place', async () => {
  const world = new World();
  const screen = await world.open(world.withFeat().main);
  await screen.press('j', 'C-z');
  await screen.see('Stopped');
  await expectRestored(screen);
  screen.resize(100, 20);
  await screen.enter('fg');
  await screen.seeSelected('feat');
  await screen.see(/^╰─.{96}─╯$/m);
  await screen.press('k');
  await screen.seeSelected('shop');
});

test('closing the terminal leaves no process', async () => {
  const world = new World();
  const screen = await world.tmux.shell(world.repository());
  await screen.enter("trap '' HUP; lwt");
  await screen.see('Worktrees');
  world.tmux.run('kill-server');
  await expect.poll(() => lwtPid(world)).toBeUndefined();
});

test('--output-selection holds the choice, and nothing after a quit', async () => {
  const world = new World();
  const { main, feat } = world.withFeat();
  for (const [keys, expected] of [
    ['j\r', `${feat}\n`],
    ['q', ''],
  ]) {
    const screen = await world.open(main, { args: '--output-selection ../choice' });
    await screen.type(keys);
    await screen.see('exit=0');
    expect(readFileSync(world.path('choice'), 'utf8')).toBe(expected);
  }
});

test.each([
  ['0000/0000/0000', 0xbd93f9],
  ['ffff/ffff/ffff', 0x644ac9],
])('a terminal with background %s gets colours that suit it', async (background, border) => {
  const world = new World();
  const env = { ...world.env, COLORTERM: 'truecolor' };
  const screen = new PtyScreen('lwt', [], {
    cwd: world.repository(),
    env,
    columns: 80,
    rows: 24,
    background,
  });
  await expect.poll(() => screen.terminal.buffer.active.getLine(1).getCell(0).getFgColor()).toBe(border);
  await screen.quit();
});

test('the code cache that one start saves is accepted by the next', async () => {
  const world = new World({ sharesCodeCache: false });
  const main = world.repository();
  const folder = world.folder('home/.cache/lwt/code');
  const caches = () => readdirSync(folder).filter((name) => name.endsWith('-tui'));
  await world.lwt(main, '--offline', 'list');
  expect(caches()).toEqual([]);
  const screen = await world.open(main);
  await expect.poll(caches).toHaveLength(1);
  const { ino } = statSync(`${folder}/${caches()[0]}`);
  await screen.press('q');
  await screen.see('exit=0');
  const next = await world.open(main);
  await next.press('q');
  await next.see('exit=0');
  expect(statSync(`${folder}/${caches()[0]}`).ino).toBe(ino);
});
