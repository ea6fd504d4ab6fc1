import { setTimeout as delay } from 'node:timers/promises';
import { LwtError } from '../base/errors.ts';
import type { Environment } from '../system/environment.ts';
import { capture, runAttached, type TerminalAccess } from '../system/process.ts';
import { gitFailure, LOCK_RETRY_PAUSES_MS, LockHeld } from './failure.ts';
import { environmentFor } from './run.ts';

/** Whoever is waiting for a long git command. */
export interface GitUi {
  signal?: AbortSignal;
  terminal?: TerminalAccess | undefined;
  output?(text: string): void;
}

/** Resolves with what git printed on stdout. */
export type InteractiveGit = (args: readonly string[], extra?: Environment) => Promise<string>;

/** It failed for want of a terminal to ask for a password on. */
class NeedsTerminal extends LwtError {}

const NO_NETWORK =
  /could not resolve host|couldn't connect|failed to connect|connection (refused|reset|timed out)|network is unreachable|no route to host|operation timed out/i;
const NEEDS_LOGIN =
  /terminal prompts disabled|could not read (username|password)|authentication failed|permission denied \(|host key verification|passphrase|\/dev\/tty|Could not read from remote repository/i;
const NEEDS_SIGNATURE = /gpg failed to sign|failed to write commit object/i;

/** One command that may use the network, run hooks or sign, and that can simply be run again. */
export function runInteractiveGit(
  cwd: string,
  args: readonly string[],
  ui: GitUi,
  extra: Environment = {},
): Promise<string> {
  return withInteractiveGit(cwd, ui, (git) => git(args, extra));
}

/**
 * simple-git cannot take the terminal away from ssh, so `attempt` gets a git that runs in a session of
 * its own, where a prompt fails at once. It is repeated on the terminal if that is why it failed, and
 * after a pause if another program held a lock. `cleanUp` runs in between.
 */
export async function withInteractiveGit<Result>(
  cwd: string,
  ui: GitUi,
  attempt: (git: InteractiveGit) => Promise<Result>,
  cleanUp?: () => Promise<void>,
): Promise<Result> {
  const pauses = [...LOCK_RETRY_PAUSES_MS];
  for (;;) {
    try {
      return await attempt((args, extra) => runDetached(cwd, args, ui, extra));
    } catch (error) {
      const { terminal } = ui;
      if (error instanceof NeedsTerminal && terminal) {
        await cleanUp?.();
        return terminal.lend((output) =>
          attempt((args, extra) => runOnTerminal(cwd, args, output, error, extra)),
        );
      }
      if (!(error instanceof LockHeld) || error.wasWaitedFor || pauses.length === 0) throw error;
      await delay(pauses.shift());
      await cleanUp?.();
    }
  }
}

async function runDetached(
  cwd: string,
  args: readonly string[],
  ui: GitUi,
  extra?: Environment,
): Promise<string> {
  const result = await capture(['git', ...args], {
    cwd,
    env: { ...environmentFor({ path: cwd }), ...extra },
    signal: ui.signal,
    onOutput: (text) => ui.output?.(text),
  });
  if (result.exitCode === 0) return result.stdout;
  const failure = gitFailure(args, { ...result, stdout: Buffer.from(result.stdout) });
  const { message, details } = failure;
  if (failure.code === 'network') throw failure;
  if (NO_NETWORK.test(result.stderr))
    throw new LwtError('network', message, { details, hint: 'Check your connection and try again.' });
  if (NEEDS_SIGNATURE.test(result.stderr))
    throw new NeedsTerminal('failed', message, { details, hint: 'Check that git can sign a commit here.' });
  if (NEEDS_LOGIN.test(result.stderr) && !result.stderr.includes('does not appear to be a git repository'))
    throw new NeedsTerminal('login_needed', message, {
      details,
      hint: 'Check your credentials for that remote.',
    });
  throw failure;
}

async function runOnTerminal(
  cwd: string,
  args: readonly string[],
  output: number,
  firstFailure: LwtError,
  extra?: Environment,
): Promise<string> {
  const env = {
    ...environmentFor({ path: cwd }),
    ...extra,
    GIT_TERMINAL_PROMPT: process.env.GIT_TERMINAL_PROMPT,
  };
  const { exitCode, stdout } = await runAttached(['git', ...args], {
    cwd,
    env,
    output,
    capturesStdout: true,
  });
  if (exitCode === 0) return stdout;
  throw firstFailure;
}
