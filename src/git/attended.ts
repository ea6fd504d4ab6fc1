import { LwtError } from '../base/errors.ts';
import { type Environment, gitEnvironment } from '../system/environment.ts';
import { capture, runAttached, type TerminalAccess } from '../system/process.ts';
import { gitFailure } from './run.ts';

/** Whoever is waiting for a long git command. */
export interface Attendant {
  signal?: AbortSignal;
  terminal?: TerminalAccess | undefined;
  output?(text: string): void;
}

const NO_NETWORK =
  /could not resolve|couldn't connect|failed to connect|connection (refused|reset|timed out)|network is unreachable|no route to host|operation timed out/i;
const NEEDS_LOGIN =
  /terminal prompts disabled|could not read (username|password)|authentication failed|permission denied \(|host key verification|passphrase|\/dev\/tty|Could not read from remote repository/i;
const NEEDS_TERMINAL = /gpg failed to sign|failed to write commit object/i;

/**
 * Runs a git command that may use the network, run hooks or sign. simple-git cannot take the terminal
 * away from ssh, so this starts git in a session of its own, where a prompt fails at once. If that
 * is why it failed and there is a terminal, it runs again there.
 */
export async function runAttendedGit(
  cwd: string,
  args: readonly string[],
  attendant: Attendant,
  extra: Environment = {},
): Promise<string> {
  const env = { ...gitEnvironment(process.env), ...extra };
  const { signal, terminal } = attendant;
  const result = await capture(['git', ...args], {
    cwd,
    env,
    signal,
    onOutput: (text) => attendant.output?.(text),
  });
  if (result.exitCode === 0) return result.stdout;
  const failure = gitFailure(args, { ...result, stdout: Buffer.from(result.stdout) });
  const { details } = failure;
  if (NO_NETWORK.test(result.stderr))
    throw new LwtError('network', failure.message, { details, hint: 'Check your connection and try again.' });
  const needsLogin =
    NEEDS_LOGIN.test(result.stderr) && !result.stderr.includes('does not appear to be a git repository');
  if (terminal && (needsLogin || NEEDS_TERMINAL.test(result.stderr))) {
    const prompting = { ...env, GIT_TERMINAL_PROMPT: process.env.GIT_TERMINAL_PROMPT };
    const again = await terminal.lend((output) =>
      runAttached(['git', ...args], { cwd, env: prompting, output, capturesStdout: true }),
    );
    if (again.exitCode === 0) return again.stdout;
  }
  throw needsLogin
    ? new LwtError('login_needed', failure.message, {
        details,
        hint: 'Check your credentials for that remote.',
      })
    : failure;
}
