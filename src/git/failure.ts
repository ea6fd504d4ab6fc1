import { LwtError } from '../base/errors.ts';
import { isNetworkForbidden } from '../system/environment.ts';

export interface GitResult {
  exitCode: number;
  stdout: Buffer;
  stderr: string;
}

/** Another program holds one of git's lock files. */
export class LockHeld extends LwtError {
  wasWaitedFor = false;
}

/** Editors and prompts take git's locks for moments. Together these pauses come to about two seconds. */
export const LOCK_RETRY_PAUSES_MS: readonly number[] = [50, 100, 250, 600, 1000];

/** Says what went wrong and, for the causes that lwt knows, what to do about it. */
export function gitFailure(args: readonly string[], result: GitResult): LwtError {
  const output = `${result.stderr}${result.stdout.subarray(0, 100_000)}`.trim();
  const lines = output.replace(/Rebasing \(\d+\/\d+\)\r(\x1b\[K| +\r)?/g, '').split(/[\r\n]+/);
  const cause = lines.find((line) => /^(fatal|error): /.test(line)) ?? lines[0];
  const reason = cause?.replace(/^(fatal|error): /, '') || `exit code ${result.exitCode}`;
  const details = `$ git ${args.join(' ')}\n${output}`;
  const failed = `${commandName(args)} failed`;
  const lock = heldLock(result.stderr);
  if (lock) return lockHeld(lock, details);
  if (
    /lazy fetching disabled|promisor remote|transport '\w+' not allowed/.test(output) &&
    isNetworkForbidden()
  )
    return new LwtError('network', `${failed}: it needs something that has not been downloaded`, {
      hint: 'Run it without --offline.',
      details,
    });
  const isLinkBroken = /^(not a git repository|gitfile does not point to a valid repository): /.test(reason);
  return new LwtError('failed', `${failed}: ${reason}`, {
    hint: isLinkBroken ? 'If the repository was moved, run lwt repair in its main worktree.' : undefined,
    details,
  });
}

export function lockHeld(lock: string, details?: string): LockHeld {
  return new LockHeld('failed', `Another program holds ${lock}`, {
    hint: 'Try again. If no other git is running there, delete that file.',
    details,
  });
}

export function heldLock(stderr: string): string | undefined {
  const config = /could not lock config file (.+): File exists/.exec(stderr)?.[1];
  return (
    /'([^\n']+\.lock)': File exists/.exec(stderr)?.[1] ??
    (config && `${config}.lock`) ??
    (/Unable to write (new.)?index/i.test(stderr) && !/No space/.test(stderr) ? 'index.lock' : undefined) ??
    (/cannot lock references/.test(stderr) ? 'reftable/tables.list.lock' : undefined)
  );
}

export function commandName(args: readonly string[]): string {
  return `git ${args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-c')}`;
}
