import { LwtError } from '../base/errors.ts';
import { memoizeLast } from '../base/memoize.ts';
import type { Approved } from '../config/approved.ts';
import { findProgram, firstWord } from '../system/find-program.ts';
import { type Argv, capture, runAttached } from '../system/process.ts';

const NOT_FOUND = 127;

const WAIT_FOR_KEY = `printf '\\n%s' "$0"; saved=$(stty -g); stty -icanon -echo -isig min 1
dd bs=16 count=1 >/dev/null 2>&1; stty "$saved"; echo`;

/** Commands are written for bash whatever the login shell is, and values reach them only as `args` or variables. */
export function shellArgv(command: Approved<string>, ...args: string[]): Argv {
  const bash = findProgram('bash');
  // Node's pipes are sockets, which make bash think it is remote and read ~/.bashrc.
  return [bash ?? '/bin/sh', ...(bash ? ['--norc'] : []), '-c', command, 'lwt', ...args];
}

/** The profile may reset PATH or change folder. What lwt was started with comes first, as the user may have chosen it. */
const AFTER_PROFILE = 'PATH="$1:$PATH"; cd -- "$2" && eval "set --; $3"';

/** As `shellArgv`, in a login shell, so that version managers such as nvm and mise are there. */
export async function loginShellArgv(command: Approved<string>, cwd: string): Promise<Argv> {
  const bash = findProgram('bash');
  if (!bash || !(await profileReturns(bash, process.env.HOME))) return shellArgv(command);
  return [bash, '--norc', '-l', '-c', AFTER_PROFILE, 'lwt', process.env.PATH ?? '', cwd, command];
}

/** A profile that ends in `exec zsh` would never get to the command. */
const profileReturns = memoizeLast(
  (bash: string, _home: string | undefined): Promise<boolean> =>
    capture([bash, '--norc', '-l', '-c', 'echo lwt-is-back'], { timeoutMs: 10_000 }).then(
      ({ stdout }) => stdout.includes('lwt-is-back'),
      () => false,
    ),
);

/** For a window or tab: runs `argv`, then leaves the user in their shell, where its output can still be read. */
export function thenShell(argv: Argv): Argv {
  return ['/bin/sh', '-c', 'trap : INT; "$@"; exec "${SHELL:-/bin/sh}"', 'lwt', ...argv];
}

export async function waitForKey(output: number, exitCode = 0): Promise<void> {
  const message = `${exitCode === 0 ? '' : `Exit code ${exitCode}. `}Press any key to continue.`;
  await runAttached(['/bin/sh', '-c', WAIT_FOR_KEY, message], { output });
}

export function commandFailure(command: string, exitCode: number, details?: string): LwtError {
  const program = /(\S+): (?:command )?not found/.exec(details ?? '')?.[1] ?? firstWord(command);
  if (exitCode === NOT_FOUND && !findProgram(program)) {
    return new LwtError('failed', `${program} was not found`, {
      hint: 'Install it, or add it to your PATH.',
      details,
    });
  }
  return new LwtError('failed', `"${command.trim().split('\n')[0]}" exited with code ${exitCode}`, {
    details,
  });
}

export function shellQuote(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
