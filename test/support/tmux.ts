import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import type { Sandbox } from '../../scripts/support/sandbox.ts';
import { optionalProgram } from './optional-programs.ts';
import { Screen } from './screen.ts';

export const NUSHELL = optionalProgram('nu');

const SHELL_COMMANDS = {
  nu: [
    NUSHELL,
    '--no-config-file',
    '--no-history',
    '--execute',
    '$env.PROMPT_COMMAND = "ready"; $env.PROMPT_COMMAND_RIGHT = ""; $env.config.show_banner = false',
  ],
  bash: ['env', 'PS1=ready> ', 'bash', '--noprofile', '--norc'],
  zsh: ['env', 'PS1=ready> ', 'zsh', '-f'],
  fish: ['fish', '--no-config', '-C', 'function fish_prompt; echo "ready> "; end'],
};

/** The tmux server that plays the user's terminal, on a socket of the sandbox's own. */
export class Tmux {
  private sessions = 0;
  private readonly sandbox: Sandbox;

  constructor(sandbox: Sandbox) {
    this.sandbox = sandbox;
  }

  run(...args: string[]) {
    return this.sandbox.run('tmux', [
      '-u',
      '-f',
      '/dev/null',
      '-S',
      `${this.sandbox.root}/terminal`,
      ...args,
    ]);
  }

  /** A shell that does not know it is in tmux. */
  async shell(
    cwd: string,
    {
      shell = 'bash',
      columns = 140,
      rows = 30,
      env = {},
    }: { shell?: string; columns?: number; rows?: number; env?: object } = {},
  ) {
    const name = `screen${++this.sessions}`;
    const idleFile = `${this.sandbox.root}/${name}.idle`;
    const variables = Object.entries({
      TERM: 'xterm-256color',
      HISTFILE: '/dev/null',
      LWT_IDLE_FILE: idleFile,
      ...env,
    }).map((pair) => pair.join('='));
    const command = ['env', '-u', 'TMUX', '-u', 'TMUX_PANE', ...variables, ...SHELL_COMMANDS[shell]];
    this.run('new-session', '-d', '-s', name, '-x', `${columns}`, '-y', `${rows}`, '-c', cwd, ...command);
    const screen = new Screen(this, `=${name}:`, idleFile);
    await screen.see('ready>');
    return screen;
  }

  async stop() {
    // lwt may have started a server of its own, also in a test that opened no terminal.
    const hasServer = this.sessions > 0 || existsSync(`${this.sandbox.root}/tmux-${process.getuid()}`);
    // An agent's hook leaves work to another lwt.
    if (!hasServer && !existsSync(`${this.sandbox.home}/.local/state/lwt/agents`)) return;
    this.sandbox.run('sh', [
      '-c',
      'tmux -S "$0/terminal" kill-server; tmux kill-server; true',
      this.sandbox.root,
    ]);
    // Programs that were told to stop may still be saving into the sandbox.
    const survivors = () =>
      this.sandbox.run('ps', ['axww', '-o', 'args=']).includes(`${this.sandbox.bin}/lwt`);
    await expect.poll(survivors).toBe(false);
  }
}
