import { existsSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { type SimpleGitOptions, simpleGit } from 'simple-git';
import { debug } from '../base/debug-log.ts';
import { LwtError } from '../base/errors.ts';
import { type Environment, gitEnvironment } from '../system/environment.ts';
import { commandName, type GitResult, gitFailure, heldLock, LOCK_RETRY_PAUSES_MS } from './failure.ts';

/** Where git runs: a worktree, or with `commonDir` the repository as a whole. */
export type GitPlace = { path: string } | { commonDir: string };

export interface GitOptions {
  input?: string | Buffer;
  env?: Environment;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Stop git once it has printed this much, and succeed with that. */
  maxBytes?: number;
  /** Run it at a low priority, so that the interface stays quick. */
  yields?: boolean;
  /** Exit codes that are answers, not failures. */
  accept?: readonly number[] | 'any';
}

/** For lwt's own bookkeeping, which the user's hooks have no business with. */
export const NO_HOOKS: readonly string[] = ['-c', 'core.hooksPath=/dev/null'];

/** For commits that are lwt's own bookkeeping, and must work with no identity configured. */
export const BOOKKEEPING_IDENTITY = {
  GIT_AUTHOR_NAME: 'lwt',
  GIT_AUTHOR_EMAIL: 'lwt@localhost',
  GIT_COMMITTER_NAME: 'lwt',
  GIT_COMMITTER_EMAIL: 'lwt@localhost',
};

/** simple-git guards against untrusted options. Ours are fixed, and the environment is the user's own. */
const PERMISSIONS: SimpleGitOptions['unsafe'] = {
  allowAbbreviatedOptions: true,
  allowUnsafeAlias: true,
  allowUnsafeConfigEnvCount: true,
  allowUnsafeConfigPaths: true,
};

const running = new Set<AbortController>();
const gitDirs = new Map<string, string>();

/** The one place that starts git. Rejects with an LwtError unless git exits with an accepted code. */
export async function runGit(
  place: GitPlace,
  args: readonly string[],
  options: GitOptions = {},
): Promise<GitResult> {
  const stopper = new AbortController();
  const cancel = (): void => stopper.abort(new LwtError('cancelled', `${commandName(args)} was cancelled`));
  const timer = options.timeoutMs
    ? setTimeout(() => stopper.abort(timeoutError(args, options)), options.timeoutMs)
    : undefined;
  if (options.signal?.aborted) cancel();
  options.signal?.addEventListener('abort', cancel);
  running.add(stopper);
  const startedAt = Date.now();
  try {
    let result = await spawnGit(place, args, options, stopper.signal);
    for (const pause of LOCK_RETRY_PAUSES_MS) {
      if (result.exitCode === 0 || !heldLock(result.stderr)) break;
      await delay(pause);
      result = await spawnGit(place, args, options, stopper.signal);
    }
    debug(
      `git ${args.join(' ')} in ${folderOf(place)}: exit ${result.exitCode}, ${Date.now() - startedAt} ms`,
    );
    if (result.exitCode === 0 || options.accept === 'any' || options.accept?.includes(result.exitCode))
      return result;
    throw gitFailure(args, result);
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener('abort', cancel);
    running.delete(stopper);
  }
}

/** Git's output as text, without the final newline. */
export async function gitText(
  place: GitPlace,
  args: readonly string[],
  options?: GitOptions,
): Promise<string> {
  return (await runGit(place, args, options)).stdout.toString().replace(/\n$/, '');
}

/** Git's output as records, for commands that end each with `terminator`. */
export async function gitRecords(
  place: GitPlace,
  args: readonly string[],
  terminator: '\0' | '\n',
  options?: GitOptions,
): Promise<string[]> {
  return (await runGit(place, args, options)).stdout.toString().split(terminator).filter(Boolean);
}

/** Interrupts every git still running, so that none outlives lwt. */
export function stopAllGit(): void {
  for (const stopper of running) stopper.abort(new LwtError('cancelled', 'lwt is closing'));
}

/** For a folder that git cannot find its way back from, because only `core.worktree` leads to it. */
export function setGitDirOf(path: string, gitDir: string): void {
  gitDirs.set(path, gitDir);
}

export function needsGitDir(path: string): boolean {
  return gitDirs.has(path);
}

export function environmentFor(place: GitPlace): Environment {
  const gitDir = 'path' in place ? gitDirs.get(place.path) : place.commonDir;
  return { ...gitEnvironment(), ...(gitDir && { GIT_DIR: gitDir }) };
}

function spawnGit(
  place: GitPlace,
  args: readonly string[],
  options: GitOptions,
  stop: AbortSignal,
): Promise<GitResult> {
  const folder = folderOf(place);
  const env = { ...environmentFor(place), ...options.env };
  return new Promise((resolve, reject) => {
    stop.throwIfAborted();
    if (!existsSync(folder)) throw missingFolderError(folder);
    // Not waiting for the exit: a git stuck on a dead disk may never answer the signal.
    stop.addEventListener('abort', () => reject(stop.reason));
    simpleGit({
      baseDir: folder,
      binary: options.yields ? ['nice', 'git'] : 'git',
      abort: stop,
      unsafe: PERMISSIONS,
      allowEnvironment: Object.keys(env),
      allowConfig: ['*'],
      // Exit can come before the last of the output; only the closing of the pipes means it is whole.
      completion: { onClose: true, onExit: false },
      // An empty string would leave stdin open, and git waiting on it.
      input: () => (options.input === undefined ? undefined : Buffer.from(options.input)),
      errors: (_error, { exitCode, stdOut, stdErr }) => {
        const stderr = Buffer.concat(stdErr).toString();
        const stdout = Buffer.concat(stdOut.splice(0));
        if (options.maxBytes && stdout.length >= options.maxBytes) resolve({ exitCode: 0, stdout, stderr });
        else if (exitCode < 0) reject(existsSync(folder) ? spawnError(stderr) : missingFolderError(folder));
        else resolve({ exitCode: exitCode ?? 128, stdout, stderr });
        return undefined;
      },
    })
      .env(env)
      .outputHandler((_command, stdout, stderr) =>
        watchStreams(stdout as Readable, stderr as Readable, stop, options.maxBytes),
      )
      .raw(['--no-optional-locks', ...args])
      .catch(reject);
  });
}

function watchStreams(
  stdout: Readable,
  stderr: Readable,
  stop: AbortSignal,
  maxBytes = Number.POSITIVE_INFINITY,
): void {
  let received = 0;
  // Git ends at its next write to the closed pipe.
  stdout.on('data', (chunk: Buffer) => {
    received += chunk.length;
    if (received >= maxBytes) stdout.destroy();
  });
  // simple-git waits 50 ms after a command that printed nothing, unless it has seen a data event.
  stdout.once('end', () => stdout.emit('data', Buffer.alloc(0)));
  stop.addEventListener('abort', () => {
    stdout.destroy();
    stderr.destroy();
  });
}

function folderOf(place: GitPlace): string {
  return 'path' in place ? place.path : place.commonDir;
}

function timeoutError(args: readonly string[], { timeoutMs = 0 }: GitOptions): LwtError {
  return new LwtError('unresponsive', `${commandName(args)} gave no answer in ${timeoutMs / 1000} s`, {
    hint: 'Run it by hand in that worktree to see what it waits for.',
  });
}

function missingFolderError(folder: string): LwtError {
  return new LwtError('not_found', `${folder} does not exist`);
}

function spawnError(report: string): LwtError {
  if (report.includes('ENOENT')) {
    return new LwtError('failed', 'git was not found on your PATH', { hint: 'Install git 2.31 or newer.' });
  }
  return new LwtError('failed', `git could not be started: ${report.split('\n')[0]}`);
}
