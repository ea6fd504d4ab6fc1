import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { debug } from '../base/debug-log.ts';
import { LwtError } from '../base/errors.ts';
import { type Environment, unpinnedEnvironment } from './environment.ts';
import { requireProgram } from './find-program.ts';

export type Argv = readonly [program: string, ...args: string[]];

export interface Place {
  cwd?: string;
  env?: Environment;
}

export interface CaptureOptions extends Place {
  input?: string | Uint8Array;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** For a program that talks to the terminal emulator through `/dev/tty`. */
  keepsTerminal?: boolean;
  onOutput?: (text: string, stream: 'stdout' | 'stderr') => void;
}

export interface Captured {
  exitCode: number;
  stdout: string;
  stderr: string;
}

/** A terminal on loan. `output` is the descriptor to write to, as stdout may be a pipe. */
export interface TerminalAccess {
  lend<Result>(work: (output: number) => Promise<Result>): Promise<Result>;
}

const MOST_CAPTURED = 32_000_000;
/** How long output may go on after the exit. A daemon that a hook started can hold the pipes for ever. */
const DRAIN_MS = 200;
const KILL_AFTER_MS = 2000;

const KILL_AT_EXIT_AFTER_MS = 200;

const runningGroups = new Set<number>();

// Nothing asynchronous runs any more, so the wait for what will not stop is a blocking one.
process.on('exit', () => {
  let left = [...runningGroups].filter((group) => signalGroup(group, 'SIGTERM'));
  for (let waited = 0; left.length > 0 && waited < KILL_AT_EXIT_AFTER_MS; waited += 20) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    left = left.filter((group) => signalGroup(group, 0));
  }
  for (const group of left) signalGroup(group, 'SIGKILL');
});

/** Runs a program away from the terminal, where it cannot prompt. Rejects only if it cannot run to its end. */
export async function capture([program, ...args]: Argv, options: CaptureOptions = {}): Promise<Captured> {
  const { execa } = await import('execa');
  if (options.signal?.aborted) throw new LwtError('cancelled', 'Cancelled');
  if (!program.includes('/')) requireProgram(program);
  debug(`${program} ${args.join(' ')}`);
  // In a group of its own, so that stopping it also stops whatever it started.
  const child = execa(program, args, {
    ...baseOptions(options),
    input: options.input ?? '',
    detached: !options.keepsTerminal,
    buffer: false,
  });
  const group = child.pid;
  if (group === undefined)
    throw new LwtError('failed', `${program} could not be started: ${(await child).originalMessage}`);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      if (output[stream].length < MOST_CAPTURED) output[stream] += text;
      options.onOutput?.(text, stream);
    });
  }
  let interruption: LwtError | undefined;
  const timers: NodeJS.Timeout[] = [];
  const stop = (reason: LwtError): void => {
    interruption ??= reason;
    signalGroup(group, 'SIGTERM');
    child.kill();
    // Also when the program itself has ended by then: what it started may not have.
    setTimeout(() => runningGroups.delete(group) && signalGroup(group, 'SIGKILL'), KILL_AFTER_MS).unref();
  };
  const cancel = (): void => stop(new LwtError('cancelled', 'Cancelled'));
  const { timeoutMs, signal } = options;
  if (timeoutMs)
    timers.push(
      setTimeout(
        () => stop(new LwtError('unresponsive', `It gave no answer in ${timeoutMs / 1000} s`)),
        timeoutMs,
      ),
    );
  signal?.addEventListener('abort', cancel);
  runningGroups.add(group);
  const exitCode = await new Promise<number>((resolve) => {
    child.on('close', (code, killedBy) => resolve(exitCodeOf(code, killedBy)));
    child.on('exit', (code, killedBy) => {
      // Timers come before input in a turn of the event loop, so a busy one has not read the pipes yet.
      const afterReading = (): unknown =>
        setImmediate(() => setImmediate(resolve, exitCodeOf(code, killedBy)));
      timers.push(setTimeout(afterReading, DRAIN_MS));
    });
  });
  if (!interruption || !signalGroup(group, 0)) runningGroups.delete(group);
  signal?.removeEventListener('abort', cancel);
  for (const timer of timers) clearTimeout(timer);
  if (interruption) throw interruption;
  return { exitCode, ...output };
}

/** Runs a program on a terminal that has been lent, or with no `output` on lwt's own streams. */
export async function runAttached(
  [program, ...args]: Argv,
  options: Place & { output?: number; input?: string | Uint8Array | Readable; capturesStdout?: boolean } = {},
): Promise<{ exitCode: number; stdout: string }> {
  const { execa } = await import('execa');
  if (!program.includes('/')) requireProgram(program);
  const { output, input, capturesStdout } = options;
  const target = (output ?? 'inherit') as 1 | 'inherit';
  const result = await execa(program, args, {
    ...baseOptions(options),
    ...(input === undefined ? { stdin: 'inherit' } : { input }),
    stdout: capturesStdout ? 'pipe' : target,
    stderr: target,
  });
  if (result.exitCode === undefined && !result.signal)
    throw new LwtError('failed', `${program} could not be started: ${result.originalMessage}`);
  return { exitCode: exitCodeOf(result.exitCode, result.signal), stdout: String(result.stdout ?? '') };
}

/** Starts a program that goes on after lwt has ended. Resolves with its process id. */
export async function startDetached(
  [program, ...args]: Argv,
  place: Place = {},
): Promise<number | undefined> {
  const { execa } = await import('execa');
  if (!program.includes('/')) requireProgram(program);
  debug(`${program} ${args.join(' ')}`);
  const child = execa(program, args, {
    ...baseOptions(place),
    detached: true,
    cleanup: false,
    stdio: 'ignore',
  });
  child.unref();
  return child.pid;
}

/** As `capture`, for programs whose failure is lwt's failure. Resolves with stdout. */
export async function captureOrFail(argv: Argv, options?: CaptureOptions, hint?: string): Promise<string> {
  const { exitCode, stdout, stderr } = await capture(argv, options);
  if (exitCode === 0) return stdout;
  const reason = stderr.trim().split('\n')[0] || `exit code ${exitCode}`;
  throw new LwtError('failed', `${argv[0]} failed: ${reason}`, {
    hint,
    details: `$ ${argv.join(' ')}\n${stderr}${stdout}`,
  });
}

function baseOptions({ cwd = '/', env }: Place): {
  cwd: string;
  env: Environment;
  extendEnv: false;
  reject: false;
} {
  return { cwd, env: { ...unpinnedEnvironment(), PWD: cwd, ...env }, extendEnv: false, reject: false };
}

function exitCodeOf(
  code: number | null | undefined,
  signal: keyof typeof constants.signals | null | undefined,
): number {
  return code ?? 128 + (signal ? constants.signals[signal] : 0);
}

/** False when nothing is left of the group. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}
