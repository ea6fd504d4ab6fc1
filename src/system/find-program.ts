import { accessSync, constants, statSync } from 'node:fs';
import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';

export function findProgram(name: string): string | undefined {
  const candidates = name.includes('/')
    ? [name]
    : (process.env.PATH ?? '')
        .split(':')
        .filter(Boolean)
        .map((folder) => join(folder, name));
  return candidates.find((path) => {
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export function requireProgram(name: string, hint = 'Install it, or add it to your PATH.'): void {
  if (!findProgram(name)) throw new LwtError('not_found', `${name} was not found`, { hint });
}

/** The program that a shell command starts with. */
export function firstWord(command: string): string {
  return /^\s*(?:\w+=\S*\s+)*(?:"([^"]+)"|'([^']+)'|([^\s;|&]+))/.exec(command)?.slice(1).find(Boolean) ?? '';
}
