import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { findProgram } from '../system/find-program.ts';
import { type Argv, captureOrFail } from '../system/process.ts';
import { sanitize } from '../terminal/sanitize.ts';
import { shellQuote } from './shell.ts';

interface Tab {
  title: string;
  cwd: string;
  variables: Record<string, string>;
  argv: Argv;
}

const OPTIONS = { timeoutMs: 15_000 };

const ITERM_SCRIPT = `on run argv
  tell application "iTerm2" to tell current window
    create tab with default profile
    tell current session to write text (item 1 of argv)
  end tell
end run`;

export async function openTerminalTab({ title, cwd, variables, argv }: Tab): Promise<void> {
  // The terminal starts the tab, not lwt, so nothing is inherited and the variables go in the command.
  const assignments = Object.entries({ PATH: process.env.PATH ?? '', ...variables }).map(
    ([name, value]) => `${name}=${value}`,
  );
  const command = ['env', ...assignments, ...argv];
  const { KITTY_WINDOW_ID, WEZTERM_PANE, TERM_PROGRAM, ITERM_SESSION_ID } = process.env;
  if (KITTY_WINDOW_ID) {
    // Kitty expands variables in `--cwd`, and words such as `@selection` in the command.
    const place = cwd.includes('$') ? [] : ['--cwd', cwd];
    await tellKitty(
      [
        'launch',
        '--type=tab',
        ...place,
        '--tab-title',
        sanitize(title),
        '/bin/sh',
        oneTimeScript(cwd, command),
      ],
      OPTIONS.timeoutMs,
      cwd,
    );
  } else if (WEZTERM_PANE || TERM_PROGRAM === 'WezTerm') {
    await captureOrFail(['wezterm', 'cli', 'spawn', '--cwd', cwd, '--', ...command], OPTIONS);
  } else if (ITERM_SESSION_ID || TERM_PROGRAM === 'iTerm.app') {
    await captureOrFail(
      ['osascript', '-e', ITERM_SCRIPT, `exec /bin/sh ${shellQuote(oneTimeScript(cwd, command))}`],
      OPTIONS,
    );
  } else {
    throw new LwtError('failed', 'A new tab needs kitty, WezTerm or iTerm2', {
      hint: 'Remove new_tab to run the command here.',
    });
  }
}

/** A multiplexer swallows kitty's requests on the terminal, so inside one only its socket works. */
export async function tellKitty(args: string[], timeoutMs: number, cwd?: string): Promise<void> {
  const { TMUX, ZELLIJ, KITTY_LISTEN_ON } = process.env;
  if ((TMUX || ZELLIJ !== undefined) && !KITTY_LISTEN_ON)
    throw new LwtError(
      'failed',
      `kitty cannot be reached from inside ${TMUX ? 'tmux' : 'zellij'} without a socket`,
      { hint: 'Set listen_on and allow_remote_control in kitty.conf, and start both again.' },
    );
  await captureOrFail(
    [findProgram('kitten') ? 'kitten' : 'kitty', '@', ...args],
    { timeoutMs, cwd, keepsTerminal: true },
    'Set allow_remote_control in kitty.conf.',
  );
}

/** The terminal gets only the name of a script, so that it cannot read anything into the user's text. */
function oneTimeScript(cwd: string, command: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), 'lwt-tab-'));
  const path = join(folder, 'start');
  writeFileSync(
    path,
    `rm -r ${shellQuote(folder)}\ncd ${shellQuote(cwd)} && exec ${command.map(shellQuote).join(' ')}\n`,
  );
  return path;
}
