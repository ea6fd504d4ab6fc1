import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { isSameAt } from '../../src/git/same-status.ts';
import { readStatus } from '../../src/git/status.ts';
import { World } from '../support/world.ts';

test.each(['false', 'true'])(
  'after each save it agrees with a whole status (autocrlf %s)',
  async (autocrlf) => {
    const world = new World().adoptEnvironment();
    const main = world.repository();
    world.git(main, 'config', 'core.autocrlf', autocrlf);
    rmSync(join(main, 'README.md'));
    world.git(main, 'checkout', 'README.md');
    const original = world.read(main, 'README.md');
    const saves = [
      ['README.md', 'longer than it ever was\n'],
      ['README.md', original.toUpperCase()],
      ['README.md', original],
      ['README.md', undefined],
      ['new', 'more'],
      ['new', undefined],
    ];
    const verdicts = [];
    for (const [path, content] of saves) {
      world.edit(main, { 'README.md': 'edited\n', new: '' });
      const known = await readStatus(main);
      if (content === undefined) rmSync(join(main, path));
      else world.edit(main, { [path]: content });
      verdicts.push(await isSameAt(main, [path], known, {}));
      expect(verdicts.at(-1), `${path}: ${content}`).toBe(isDeepStrictEqual(await readStatus(main), known));
    }
    expect(verdicts).toEqual([true, true, false, false, true, false]);
  },
);
