import { join } from 'node:path';
import { stateFolder } from '../base/user-folders.ts';
import { isRecord, type StoredFile } from './stored-file.ts';

/** A file of named entries, at its first format version. */
export function recordFile<Entry>(
  path: string,
  isEntry: (value: unknown) => boolean,
): StoredFile<Record<string, Entry>> {
  return {
    path,
    version: 1,
    empty: () => ({}),
    isValid: (data): data is Record<string, Entry> => isRecord(data) && Object.values(data).every(isEntry),
  };
}

export function userStatePath(...parts: string[]): string {
  return join(stateFolder(), ...parts);
}

export function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}
