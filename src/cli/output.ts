import { debug } from '../base/debug-log.ts';
import { exitCodes, explainError, type LwtError } from '../base/errors.ts';
import { sanitize, sanitizeBlock } from '../terminal/sanitize.ts';
import type { CommandResult } from './command.ts';

let shown = '';
let isSilent = false;
const used = new Set<NodeJS.WriteStream>();

export function printResult({ json, text, note, exitCode = 0 }: CommandResult, asJson: boolean): number {
  if (asJson) write(process.stdout, `${JSON.stringify(json ?? null, null, 2)}\n`);
  else if (text) write(process.stdout, `${text}\n`);
  if (note) printMessage(note);
  return exitCode;
}

/** Returns the exit code. */
export function printFailure(failure: unknown, asJson: boolean): number {
  debug(failure);
  const error = explainError(failure);
  const { code, message, hint, details } = error;
  if (asJson) {
    printResult({ json: { error: errorJson(error) } }, true);
  } else {
    // A hook's output has already been shown as it came.
    if (details && !shown.includes(details.slice(-200)))
      write(process.stderr, `${sanitizeBlock(details.trimEnd())}\n`);
    printMessage(`lwt: ${hint ? `${message.replace(/(?<![.?]\)?)$/, '.')} ${hint}` : message}`);
  }
  return exitCodes[code];
}

export function errorJson({ code, message, hint, details }: LwtError): Record<string, unknown> {
  return { code, message, hint: hint ?? null, ...(details && { details }) };
}

export function showOutput(text: string): void {
  shown = (shown + text).slice(-1000);
  write(process.stderr, text);
}

/** From now on only warnings and errors are printed. */
export function silenceProgress(): void {
  isSilent = true;
}

export function printMessage(message: string): void {
  if (isSilent && !message.startsWith('lwt:')) return;

  // Erasing first clears any progress line that is still there.
  write(process.stderr, `${process.stderr.isTTY ? '\x1b[K' : ''}${sanitize(message)}\n`);
}

/** One line on a terminal, which the next output overwrites. */
export function showProgress(state: string): void {
  if (process.stderr.isTTY && !isSilent)
    write(process.stderr, `\x1b[K${sanitize(state).slice(0, (process.stderr.columns || 80) - 1)}\r`);
}

export function printWarning(message: string): void {
  printMessage(`lwt: warning: ${message}`);
}

/** A path for stdout: exact for a program, and harmless for a terminal. */
export function printablePath(path: string): string {
  return process.stdout.isTTY ? sanitize(path) : path;
}

export function write(stream: NodeJS.WriteStream, content: string | Uint8Array): void {
  // A reader that has had enough, such as `head`, is not an error.
  if (!used.has(stream)) used.add(stream.on('error', debug));
  stream.write(content);
}

/** Writes to a pipe can still be under way, and exiting would cut them short. */
export async function flushOutput(): Promise<void> {
  await Promise.all([...used].map((stream) => new Promise((resolve) => stream.write('', resolve))));
}
