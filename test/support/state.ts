import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { World } from './world.ts';

/** Every file and link below a folder, with its mode and content. */
export function filesIn(folder: string, prefix = ''): Record<string, string> {
  const entries = readdirSync(join(folder, prefix)).flatMap((name) => {
    const path = join(prefix, name);
    const stats = lstatSync(join(folder, path));
    if (name === '.git') return [];
    if (stats.isDirectory()) return Object.entries(filesIn(folder, path));
    const content = stats.isSymbolicLink()
      ? `-> ${readlinkSync(join(folder, path))}`
      : readFileSync(join(folder, path), 'latin1');
    return [[path, `${stats.mode.toString(8)} ${content}`]];
  });
  return Object.fromEntries(entries);
}

/** All that a user could tell about a repository and its worktrees, read by plain git. */
export function repositoryState(world: World, main: string) {
  const records = world.git(main, 'worktree', 'list', '--porcelain').trim().split('\n\n').sort();
  const paths = records
    .filter((record) => !/^(bare|prunable)/m.test(record))
    .map((record) => record.split('\n')[0].slice(9));
  return {
    records,
    refs: world
      .git(main, 'for-each-ref', 'refs/heads', 'refs/tags', 'refs/remotes', 'refs/stash')
      // Since git 2.48 any fetch adds this.
      .replace(/\n.*\trefs\/remotes\/origin\/HEAD$/m, ''),
    config: world.git(main, 'config', '--local', '--list').split('\n').sort(),
    worktrees: paths.map((path) => ({
      index: world.git(path, 'ls-files', '--stage'),
      status: world.git(path, '--no-optional-locks', 'status', '--porcelain=v2', '-uall'),
      files: filesIn(path),
    })),
  };
}

/** Staged, unstaged, untracked and ignored files, a rename, an executable and a link. */
export function makeMess(world: World, path: string) {
  world.commit(path, { '.gitignore': '*.db\n', 'old name': 'moved\n', 'deep/gone': 'x\n', both: '1\n' });
  world.edit(path, { both: 'staged\n', added: 'new\n', intended: 'later\n' });
  world.git(path, 'add', 'both', 'added');
  world.git(path, 'add', '-N', 'intended');
  world.git(path, 'mv', 'old name', 'new name');
  world.edit(path, {
    both: 'staged\r\nand edited\r\n',
    'notes/*.txt': 'untracked\n',
    'data.db': Buffer.from([0, 255, 1]),
  });
  world.write(join(path, 'run.sh'), '#!/bin/sh\n', 0o700);
  world.run('sh', ['-c', 'rm -r deep; ln -s README.md link'], { cwd: path });
}

export function collectGarbage(world: World, main: string) {
  world.git(main, 'reflog', 'expire', '--expire=now', '--all');
  world.git(main, 'gc', '--prune=now', '--quiet');
}
