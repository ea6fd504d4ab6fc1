import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { World } from './world.ts';

const [major, minor] = execFileSync(process.env.LWT_TEST_GIT || 'git', ['version'], { encoding: 'utf8' })
  .match(/\d+/g)
  .map(Number);
const isAtLeast2 = (wanted: number) => major > 2 || minor >= wanted;

/** What the git under test can do. */
export const gitHas = { reftable: isAtLeast2(45), relativePaths: isAtLeast2(48) };

export function installHook(world: World, main: string, name: string, body: string) {
  world.write(join(main, '.git/hooks', name), `#!/bin/sh\n${body}\n`, 0o755);
}

/** Newest first, following first parents. */
export function subjects(world: World, cwd: string, revision = 'HEAD') {
  return world.git(cwd, 'log', '--first-parent', '--format=%s', revision, '--').split('\n');
}

/** A copy on which plain git shows what lwt should have done. */
export function copyOf(world: World, main: string) {
  world.run('cp', ['-a', main, world.path('copy')]);
  return world.path('copy');
}
