import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { memoryMegabytes } from '../../scripts/bench/process-usage.ts';
import { PtyScreen } from '../../scripts/support/pty-screen.ts';
import { IdleWatch } from '../support/idle.ts';
import { World } from '../support/world.ts';

const EVENTS = Number(process.env.MONKEY_EVENTS ?? 300);
const SEED = Number(process.env.MONKEY_SEED ?? 1);

// Nothing that quits, reaches outside the sandbox, or hands the random keys to a shell.
const CONFIG = `
editor: "true"
pager: cat > /dev/null
agent_command: not-installed
keybindings:
  universal: {q: none, ctrl+c: none, t: none, Z: none, g: none, '!': none, y: none, Y: none, o: none}
  worktrees: {enter: none}`;
const ESCAPE = '\x1b[27u';
const KEYS = [
  ...'jjjkkklh123[]{}=LfnN/G<>?@ srdbWJKuUaVB+iTcCDAXmeIQw#xyyyRPSpvOMzFo|()-\t\r\r\r\r\x7f\x03\x04\x13\x15\x17\x18\x12\n',
  ...['[A', '[B', '[5~', '[6~', '[H', '[F', '[Z', '[1;5C', 'n'].map((tail) => `\x1b${tail}`),
  ...[ESCAPE, ESCAPE, ESCAPE, ESCAPE, 'Dy', 'DD\r', 'A\r', 'cnnew\r', 'uy', '2Csaved\r', '2Dy', '界', '👩‍💻'],
];

const place = fc.tuple(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 50 }));
const event = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...KEYS) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom(0, 2, 32, 64, 65), place)
      .map(([button, [column, row]]) => `\x1b[<${button};${column};${row}M`),
  },
  fc.string({ unit: 'binary' }).map((text) => `\x1b[200~${text}\n$(x)\x1b[2J\x1b[201~`),
  place,
);

/** Commits, and adds and removes worktrees, with plain git. Any of it may fail, as lwt moves things too. */
function otherProcess(world: World, main: string, work: string[]) {
  const run = (script: string) =>
    promisify(execFile)('sh', ['-ec', script], { cwd: main, env: world.env }).then(
      () => true,
      () => false,
    );
  return async (round: number) => {
    const path = world.path('trees', `busy${(round >> 3) % 4}`);
    if (round % 8 === 0) await run(`git worktree remove ${path} || git worktree add -b busy${round} ${path}`);
    else if (round % 2 === 1) await run('git --no-optional-locks status');
    else if (
      await run(`cd ${path}; echo work-${round} > c${round}; git add c${round}; git commit -m ${round}`)
    )
      work.push(`work-${round}`);
  };
}

/** What every file in the worktrees and the trash says, and every commit that a ref or reflog leads to. */
function everythingKept(world: World, main: string) {
  const files = readdirSync(world.root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(c\d+|precious\d|README\.md)$/.test(entry.name))
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
  return [...files, world.git(main, 'log', '--all', '--reflog', '-p'), ''].join('\n');
}

test(
  `${EVENTS} random events (seed ${SEED}): no crash, hang, leak or lost work`,
  async () => {
    const world = new World();
    const main = world.repository();
    world.origin(main);
    world.config(CONFIG);
    const work = [0, 1, 2, 3, 4, 5].flatMap((n) => {
      const path = world.worktree(main, `w${n}`);
      world.commit(path, { 'README.md': `committed-${n}\n` });
      if (n % 2 === 0) world.edit(path, { [`deep/precious${n}`]: `unsaved-${n}\n` });
      return n % 2 === 0 ? [`committed-${n}`, `unsaved-${n}`] : `committed-${n}`;
    });
    const log = world.path('debug.log');
    const idleFile = world.path('idle');
    const options = { cwd: main, env: { ...world.env, LWT_IDLE_FILE: idleFile }, columns: 120, rows: 35 };
    const screen = new PtyScreen('lwt', ['--debug-log', log], options);
    onTestFinished(() => screen.process.kill('SIGKILL'));
    const resize = (columns: number, rows: number) => {
      screen.terminal.resize(Math.max(2, columns), rows);
      screen.process.resize(columns, rows);
    };
    const watch = new IdleWatch(idleFile, () => screen.text());
    const send = (keys: string) => watch.whenIdle(() => screen.process.write(keys));
    const answers = async (word: string) => {
      resize(120, 35);
      // Enough to leave any nesting of dialogs and fields. Work in the background may open another meanwhile.
      for (let attempt = 0; attempt < 5; attempt++) {
        await send(ESCAPE.repeat(8));
        await send(`1f${word}`);
        const isShown = (await watch.idle())?.activity === 'typing';
        if (isShown) await screen.waitFor((text) => text.includes(word));
        await send(ESCAPE.repeat(8));
        if (isShown) return;
      }
      expect.fail(`lwt takes no filter:\n${screen.text()}`);
    };
    const step = otherProcess(world, main, work);
    const peaks: number[] = [];
    await screen.waitFor((text) => text.includes('Worktrees'));
    // So that undo has something to act on, whichever keys happen to reach an operation.
    for (const keys of ['c', 'n', 'first', '\r']) await send(keys);
    await watch.idle();
    for (const [index, each] of fc.sample(event, { seed: SEED, numRuns: EVENTS, unbiased: true }).entries()) {
      if (typeof each === 'string') screen.process.write(each);
      else resize(...each);
      if (index % 3 === 0) await step(index / 3);
      // Keys arrive in bursts, but no faster overall than this machine lets lwt act on them.
      if (index % 10 === 9) await watch.idle();
      if (index % 100 !== 99) continue;
      await answers(`probe${index}`);
      peaks.push(memoryMegabytes(screen.process.pid).peak);
    }
    screen.process.kill('SIGTERM');
    expect(await screen.exited).toBe(143);

    await world.json(main, 'list');
    expect(world.read(log).match(/^.*(Type|Range|Reference)Error.*\n.*\n.*/gm)).toBeNull();
    const kept = everythingKept(world, main);
    expect(work.filter((text) => !kept.includes(`${text}\n`))).toEqual([]);
    expect((await world.json(main, 'log')).length).toBeGreaterThan(0);
    expect(peaks.at(-1) - peaks[peaks.length >> 1]).toBeLessThan(30);
    if (process.env.MONKEY_EVENTS)
      console.log(
        `Peak MB: ${peaks.filter((_, n) => n % Math.ceil(peaks.length / 15) === 0).map(Math.round)}`,
      );
  },
  150_000 + EVENTS * 100,
);
