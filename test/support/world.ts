import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { Sandbox } from '../../scripts/support/sandbox.ts';
import { optionalProgram } from './optional-programs.ts';
import { borrowCodeCache, shareCodeCache } from './shared-code-cache.ts';
import { Tmux } from './tmux.ts';

/** A sandbox for one test, with short ways to make repositories and to run the built program. */
export class World extends Sandbox {
  readonly tmux = new Tmux(this);
  private commits = 0;
  /** The name that lwt is started by. */
  program = 'lwt';

  constructor({ sharesCodeCache = true } = {}) {
    super();
    if (sharesCodeCache) borrowCodeCache(this.home);
    onTestFinished(async () => {
      await this.tmux.stop();
      if (sharesCodeCache) shareCodeCache(this.home);
      this.remove();
    });
  }

  /** Gives source code that the test calls directly this world's environment. */
  adoptEnvironment() {
    for (const name of Object.keys(process.env).filter((key) => /^(XDG_|GIT_|TMUX)/.test(key)))
      vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(this.env)) vi.stubEnv(name, value);
    vi.resetModules();
    return this;
  }

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  folder(...parts: string[]) {
    mkdirSync(this.path(...parts), { recursive: true });
    return this.path(...parts);
  }

  /** A repository with one commit on `main`. */
  repository(name = 'shop', branch = 'main') {
    const path = this.path(name);
    this.git(this.root, 'init', '-b', branch, path);
    this.commit(path, { 'README.md': 'one\ntwo\nthree\n' }, 'First commit');
    return path;
  }

  worktree(main: string, name: string, branch = basename(name), ...start: string[]) {
    this.git(main, 'worktree', 'add', '-b', branch, this.path('trees', name), ...start);
    return this.path('trees', name);
  }

  /** The usual start: `main`, and a linked worktree on `feat`. */
  withFeat() {
    const main = this.repository();
    return { main, feat: this.worktree(main, 'feat') };
  }

  /** A bare repository that `main` is pushed to and tracks. */
  origin(main: string, name = 'origin') {
    const path = this.path(`${basename(main)}-${name}.git`);
    this.git(this.root, 'init', '--bare', path);
    this.git(main, 'remote', 'add', name, path);
    this.git(main, 'push', ...(name === 'origin' ? ['-u'] : []), name, 'HEAD');
    return path;
  }

  edit(folder: string, files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) this.write(join(folder, name), content);
  }

  commit(folder: string, files?: Record<string, string | Uint8Array>, subject = `Change ${++this.commits}`) {
    const changed = files ?? { [`file-${++this.commits}`]: `${subject}\n` };
    this.edit(folder, changed);
    this.git(folder, '--literal-pathspecs', 'add', '--', ...Object.keys(changed));
    return /([0-9a-f]{40,})\]/.exec(this.git(folder, '-c', 'core.abbrev=no', 'commit', '-m', subject))[1];
  }

  head(folder: string, revision = 'HEAD') {
    return this.git(folder, 'rev-parse', revision);
  }

  /** For git commands that are meant to stop on a conflict. */
  gitExpectingFailure(cwd: string, ...args: string[]) {
    try {
      this.git(cwd, ...args);
    } catch {
      return;
    }
    throw new Error(`git ${args.join(' ')} was expected to fail`);
  }

  config(yaml: string | Uint8Array, file = 'lwt/config.yaml') {
    return this.write(join(this.home, '.config', file), yaml);
  }

  read(...parts: string[]) {
    const path = resolve(this.root, ...parts);
    return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  }

  /** Puts a stand-in from `test/stand-ins` on the PATH. */
  standIn(name: string) {
    this.script(name, `exec node ${resolve('test/stand-ins', `${name}.mjs`)} "$@"`);
  }

  /** Puts the real one of those that may be missing on the PATH. */
  install(name: Parameters<typeof optionalProgram>[0]) {
    symlinkSync(optionalProgram(name), join(this.bin, name));
  }

  asLazyWorktree() {
    symlinkSync('lwt', join(this.bin, 'lazyworktree'));
    this.program = 'lazyworktree';
    return this;
  }

  script(name: string, body: string) {
    return this.write(join(this.bin, name), `#!/bin/sh\n${body}\n`, 0o755);
  }

  lwt(cwd: string, ...args: string[]) {
    return this.start(cwd, args).done;
  }

  start(
    cwd: string,
    args: string[],
    { env = {}, input = '' }: { env?: Record<string, string>; input?: string } = {},
  ) {
    // In a session of its own, so that it cannot reach the terminal that the tests run in.
    const child = spawn(process.execPath, [join(this.bin, this.program), ...args], {
      cwd,
      env: { ...this.env, ...env },
      detached: true,
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    child.stdin.on('error', () => undefined).end(input);
    const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
      child.on('close', (code) => resolve({ code, ...output }));
    });
    return { child, output, done };
  }

  /** The result of a command that must succeed. */
  async json(cwd: string, ...args: string[]) {
    const { code, stdout, stderr } = await this.lwt(cwd, ...args, '--json');
    if (code !== 0) throw new Error(`lwt ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
    return JSON.parse(stdout);
  }

  async listed(cwd: string, name: string) {
    return (await this.json(cwd, 'list')).find((worktree) => worktree.name === name);
  }

  /** Starts the interface from a shell in tmux, and waits for its first frame. */
  async open(cwd: string, { args = '', ...options }: Parameters<Tmux['shell']>[1] & { args?: string } = {}) {
    const screen = await this.tmux.shell(cwd, options);
    await screen.enter(`lwt ${args}; echo "exit=$?"`);
    await screen.see(' lwt ', /╭─/);
    return screen;
  }
}
