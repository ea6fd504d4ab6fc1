import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn } from '../state.ts';
import type { World } from '../world.ts';
import { MARK } from './writer.cjs';

const IN_THE_TRASH = /\/(lwt\/trash|\.lwt-trash)\/[^/]/;

export function isMarked(path: string) {
  return existsSync(path) && statSync(path).isFile() && readFileSync(path, 'utf8').includes(MARK);
}

/** By content, since a rebase or a squash rightly gives the commit another id. */
export function isCommitReachable(world: World, main: string) {
  const heads = world.git(main, 'worktree', 'list', '--porcelain').match(/(?<=^HEAD )(?!0+$)\w+$/gm) ?? [];
  const blob = world.run('git', ['hash-object', '--stdin'], { cwd: main, input: MARK });
  return world.git(main, 'rev-list', '--objects', '--branches', ...heads).includes(blob);
}

/** Whether a path in the output is the writer's file, or a folder above it in the trash. */
export function isAtNamedPath(world: World, output: string) {
  return (output.match(/(?<![\w.])~?\/[^\s'"`,;:()]+/g) ?? [])
    .map((path) => path.replace(/\.$/, '').replace(/^~/, world.home))
    .filter((path) => path.startsWith(world.root) && existsSync(path))
    .some((path) =>
      statSync(path).isDirectory()
        ? IN_THE_TRASH.test(path) && Object.keys(filesIn(path)).some((name) => isMarked(join(path, name)))
        : isMarked(path),
    );
}

/** The name in the last `lwt trash restore NAME` that the output offers. */
export function offeredRestore(output: string) {
  return output.match(/(?<=lwt trash restore )[\w/-]+/g)?.at(-1);
}
