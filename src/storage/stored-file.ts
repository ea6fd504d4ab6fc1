import { existsSync, readFileSync, renameSync } from 'node:fs';
import { explainError, LwtError, systemErrorCode } from '../base/errors.ts';
import { warn } from '../base/warnings.ts';
import { writeAtomically } from './atomic-write.ts';
import { withLock } from './lock.ts';

/** A JSON file of the form `{"version": N, "data": ...}`. */
export interface StoredFile<Data> {
  path: string;
  version: number;
  empty: () => Data;
  isValid: (data: unknown) => data is Data;
  /** Brings the data of an older version up to date. */
  migrate?: (data: unknown) => unknown;
}

type Contents<Data> = { kind: 'usable'; data: Data } | { kind: 'newer' } | { kind: 'damaged' };

/** Never fails: what cannot be read is reported and counts as empty. */
export function readStored<Data>(file: StoredFile<Data>): Data {
  try {
    const contents = inspect(file);
    if (contents.kind === 'usable') return contents.data;
    if (contents.kind === 'newer') warn(`${newerMessage(file.path)} and is ignored. Upgrade lwt to use it.`);
    else setAside(file.path);
  } catch (error) {
    warn(`Cannot read ${file.path}: ${explainError(error).message}`);
  }
  return file.empty();
}

/** Lets `change` edit the data in place, under a lock, and saves it if it differs. */
export function updateStored<Data, Result>(
  file: StoredFile<Data>,
  change: (data: Data) => Result,
): Promise<Result> {
  return withLock(`${file.path}.lock`, () => {
    const contents = inspect(file);
    if (contents.kind === 'newer') throw newerError(file.path);
    if (contents.kind === 'damaged') setAside(file.path);
    const data = contents.kind === 'usable' ? contents.data : file.empty();
    const before = JSON.stringify(data);
    const result = change(data);
    if (JSON.stringify(data) !== before) {
      writeAtomically(file.path, `${JSON.stringify({ version: file.version, data })}\n`);
    }
    return result;
  });
}

/** For an operation that must not begin unless it can write there later. */
export function requireWritable<Data>(file: StoredFile<Data>): void {
  if (inspect(file).kind === 'newer') throw newerError(file.path);
}

/** For bookkeeping whose loss must not fail the command that the user asked for. */
export async function updateStoredOrWarn<Data>(
  file: StoredFile<Data>,
  change: (data: Data) => void,
): Promise<void> {
  try {
    await updateStored(file, change);
  } catch (error) {
    warn(`Could not save ${file.path}: ${explainError(error).message}`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function inspect<Data>(file: StoredFile<Data>): Contents<Data> {
  // Most probes are for absent files, and a thrown error costs far more than a stat.
  if (!existsSync(file.path)) return { kind: 'usable', data: file.empty() };
  let envelope: unknown;
  try {
    envelope = JSON.parse(readFileSync(file.path, 'utf8'));
  } catch (error) {
    if (error instanceof SyntaxError) return { kind: 'damaged' };
    const isAbsent = ['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '');
    if (isAbsent) return { kind: 'usable', data: file.empty() };
    throw error;
  }
  if (!isRecord(envelope) || typeof envelope.version !== 'number') return { kind: 'damaged' };
  if (envelope.version > file.version) return { kind: 'newer' };
  const data = envelope.version < file.version && file.migrate ? file.migrate(envelope.data) : envelope.data;
  return file.isValid(data) ? { kind: 'usable', data } : { kind: 'damaged' };
}

function setAside(path: string): void {
  const kept = `${path}.damaged-${Date.now()}`;
  renameSync(path, kept);
  warn(`${path} was damaged. It is kept as ${kept}, and lwt goes on without it.`);
}

function newerMessage(path: string): string {
  return `${path} was written by a newer lwt`;
}

function newerError(path: string): LwtError {
  return new LwtError('refused', newerMessage(path), { hint: 'Upgrade lwt; nothing was changed.' });
}
