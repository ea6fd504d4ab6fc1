import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { Script } from 'node:vm';
import { vi } from 'vitest';
import { World } from './world.ts';

const DIST = resolve('dist');
const nodeRequire = createRequire(import.meta.url);
const compiled = new Map<string, Script>();

/**
 * For tests of rules: `lwt` and `json` run the operation in the test's own process, on real repositories, with real
 * git. Each call gets fresh modules. What needs a process of its own, such as a signal or a race, uses `start`.
 */
export class InProcessWorld extends World {
  private isRunning = false;

  override async lwt(cwd: string, ...args: string[]) {
    if (this.isRunning) throw new Error('Only one command runs in process at a time. Use start().');
    const [testFolder, output] = [process.cwd(), { stdout: '', stderr: '' }];
    this.isRunning = true;
    vi.stubEnv('HOME', this.env.HOME);
    process.chdir(cwd);
    try {
      const code = await new Promise<number>((exit, fail) => {
        const own = ownProcess(
          { ...this.env },
          [process.execPath, join(this.bin, this.program), ...args],
          output,
          exit,
        );
        loadProgram(own).main(args).catch(fail);
      });
      return { code, ...output };
    } finally {
      process.chdir(testFolder);
      this.isRunning = false;
    }
  }
}

/** The test's process, but with its own environment, streams and handlers, and an exit that ends only the command. */
function ownProcess(
  env: object,
  argv: string[],
  output: { stdout: string; stderr: string },
  exit: (code: number) => void,
) {
  const events = new EventEmitter();
  const stream = (name: keyof typeof output) =>
    new Writable({
      write(chunk, _encoding, done) {
        output[name] += chunk;
        done();
      },
    });
  const parts = {
    env,
    argv,
    stdin: Readable.from([]),
    stdout: stream('stdout'),
    stderr: stream('stderr'),
    on: (name, listener) => events.on(name, listener),
    once: (name, listener) => events.once(name, listener),
    exit: (code: number) => [events.emit('exit', code), exit(code)],
  };
  return new Proxy(process, { get: (real, key) => (key in parts ? parts[key] : real[key]) });
}

function loadProgram(own: NodeJS.Process) {
  const loaded = new Map();
  const load = (id: string) => {
    if (id === 'node:process') return own;
    if (!id.startsWith('./')) return nodeRequire(id);
    if (!loaded.has(id)) {
      const filename = join(DIST, `${id}.cjs`);
      if (!compiled.has(id))
        compiled.set(id, new Script(`(process) => ${readFileSync(filename, 'latin1')}`, { filename }));
      const module = { exports: {} };
      compiled.get(id).runInThisContext()(own)(module, module.exports, load, filename);
      loaded.set(id, module.exports);
    }
    return loaded.get(id);
  };
  return load('./main');
}
