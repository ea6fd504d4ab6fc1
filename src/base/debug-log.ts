import { openSync, writeSync } from 'node:fs';
import { explainError, LwtError } from './errors.ts';

let descriptor: number | undefined;

/** The first log to be opened stays, so a flag wins over the config. */
export function openDebugLog(path: string): void {
  if (descriptor !== undefined) return;
  try {
    descriptor = openSync(path, 'a', 0o600);
  } catch (error) {
    throw new LwtError('usage', `Cannot write the debug log: ${explainError(error).message}`, {
      hint: 'Name a file in a folder that you can write to.',
    });
  }
}

export function debug(entry: unknown): void {
  if (descriptor === undefined) return;
  const text = entry instanceof Error ? entry.stack : String(entry);
  try {
    writeSync(descriptor, `${new Date().toISOString()} ${text}\n`);
  } catch {
    // A full disk must not turn logging into a crash.
    descriptor = undefined;
  }
}
