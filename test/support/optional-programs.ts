import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The path of a program that Debian lacks, if `scripts/install-test-tools` or the user has installed it. */
export function optionalProgram(name: 'delta' | 'glab' | 'nu' | 'zellij') {
  return [resolve('.tools/bin'), ...process.env.PATH.split(':')]
    .map((folder) => join(folder, name))
    .find(existsSync);
}
