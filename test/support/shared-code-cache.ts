import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

// Compiling lwt afresh in every test's HOME would take a fifth of the suite's time.

const codeFolder = (home: string) => join(home, '.cache/lwt/code');

export function borrowCodeCache(home: string) {
  const shared = inject('codeCache');
  mkdirSync(codeFolder(home), { recursive: true });
  for (const name of readdirSync(shared)) copyFileSync(join(shared, name), join(codeFolder(home), name));
}

export function shareCodeCache(home: string) {
  const shared = inject('codeCache');
  for (const name of existsSync(codeFolder(home)) ? readdirSync(codeFolder(home)) : []) {
    try {
      if (!name.endsWith('.tmp')) linkSync(join(codeFolder(home), name), join(shared, name));
    } catch {
      // Another test has shared that one.
    }
  }
}
