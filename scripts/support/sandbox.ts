import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { projectRoot } from '../project-root.ts';

/** A remote with a real host's name must not lead there. */
const NO_NETWORK = '[core]\nsshCommand = false\n[protocol "https"]\nallow = never\n';

/** `LWT_TEST_GIT` names the git program to test with, instead of the one on the PATH. */
function gitFolder(): string[] {
  const program = process.env.LWT_TEST_GIT;
  if (!program) return [];
  if (basename(program) !== 'git' || !existsSync(program))
    throw new Error(`LWT_TEST_GIT must be the path of a program named git, not ${program}`);
  return [dirname(resolve(program))];
}

/** A temporary HOME with the built `lwt` on its PATH, and nothing of the real user's set-up. */
export class Sandbox {
  readonly root: string = realpathSync(mkdtempSync(join(tmpdir(), 'lwt-')));
  readonly home: string = join(this.root, 'home');
  readonly bin: string = join(this.root, 'bin');
  readonly env: Record<string, string> = {
    HOME: this.home,
    PATH: [this.bin, ...gitFolder(), dirname(process.execPath), process.env.PATH].join(':'),
    TMUX_TMPDIR: this.root,
    LANG: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
    TERM: 'xterm-256color',
    SHELL: '/bin/sh',
    GIT_CONFIG_NOSYSTEM: '1',
  };

  constructor() {
    mkdirSync(this.bin);
    symlinkSync(process.env.LWT_UNDER_TEST ?? join(projectRoot, 'dist/lwt.cjs'), join(this.bin, 'lwt'));
    this.write(
      join(this.home, '.gitconfig'),
      '[user]\nname = Test Author\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n' +
        NO_NETWORK,
    );
  }

  git(cwd: string, ...args: string[]): string {
    return this.run('git', args, { cwd });
  }

  run(
    program: string,
    args: string[],
    options: { cwd?: string; input?: string; env?: Record<string, string> } = {},
  ): string {
    const settings = { ...options, env: { ...this.env, ...options.env }, maxBuffer: 2 ** 30 };
    return execFileSync(program, args, { ...settings, encoding: 'utf8', stdio: 'pipe' }).replace(/\n$/, '');
  }

  write(path: string, content: string | Uint8Array, mode?: number): string {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode });
    return path;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
