import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { bundleOptions } from '../../scripts/build/options.ts';
import type { World } from './world.ts';

const WITHOUT_COMMAND = ['pull', 'cherry-pick', 'squash', 'discard', 'copy'];

let entry: Promise<string> | undefined;

function bundledEntry() {
  entry ??= build({ ...bundleOptions, entryPoints: ['test/support/operation-entry.ts'], write: false }).then(
    ({ outputFiles }) => outputFiles[0].text,
  );
  return entry;
}

/** Runs any of lwt's operations as a process, whether or not it has a command, and keeps what it printed. */
export class Runner {
  readonly transcript: string[] = [];
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  /** `code` is null when the process was killed. */
  async run(cwd: string, args: string[], { preload = '', env = {} } = {}) {
    const { world } = this;
    const program = WITHOUT_COMMAND.includes(args[0])
      ? world.write(join(world.bin, 'operation.cjs'), await bundledEntry())
      : join(world.bin, 'lwt');
    const child = spawn(process.execPath, [...(preload ? ['--require', preload] : []), program, ...args], {
      cwd,
      env: { ...world.env, ...env },
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const [stdout, stderr, [code]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    const output = stdout + stderr;
    this.transcript.push(`$ lwt ${args.join(' ')}\n${output}[${code === null ? 'killed' : `exit ${code}`}]`);
    expect(output, 'a crash').not.toMatch(/^\s+at .*:\d+:\d+|is not a function|Cannot read properties/m);
    return { code: code as number | null, output };
  }
}
