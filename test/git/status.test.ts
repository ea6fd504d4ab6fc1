import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { World } from '../support/world.ts';

test('every kind of change is read with its exact path', async () => {
  const world = new World().adoptEnvironment();
  const { readStatus } = await import('../../src/git/status.ts');
  const { main, feat } = world.withFeat();
  world.commit(feat, { 'README.md': 'theirs' });
  world.commit(main, { 'README.md': 'ours', 'old name': 'moved\n', gone: 'x', both: 'y' });
  world.gitExpectingFailure(main, 'merge', 'feat');
  world.git(main, 'mv', 'old name', '? new\nname');
  rmSync(join(main, 'gone'));
  world.edit(main, { both: 'staged' });
  world.git(main, 'add', 'both');
  world.edit(main, { both: 'and edited', 'a b/"c" 日本': '' });
  expect(await readStatus(main)).toMatchObject({
    staged: 2,
    modified: 2,
    untracked: 1,
    conflicted: 1,
    files: [
      { path: '? new\nname', oldPath: 'old name', staged: 'R', unstaged: '.' },
      { path: 'both', staged: 'M', unstaged: 'M' },
      { path: 'gone', staged: '.', unstaged: 'D' },
      { path: 'README.md', isConflicted: true },
      { path: 'a b/"c" 日本', unstaged: '?' },
    ],
  });
});
