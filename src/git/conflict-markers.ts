import { gitRecords } from './run.ts';
import type { Worktree } from './worktrees.ts';

const OPENING = '^<{7,}( |\r?$)';
const CLOSING = '^>{7,}( |\r?$)';
const PATHS_AT_ONCE = 500;

/** Those of `paths` whose files have more conflict markers than the last commit has there. */
export function filesWithMarkers(worktree: Worktree, paths: readonly string[]): Promise<string[]> {
  return withNewMarkers(worktree, paths, ['--untracked', '--no-exclude-standard']);
}

export async function stagedWithMarkers(worktree: Worktree): Promise<string[]> {
  const staged = await gitRecords(worktree, ['diff', '--cached', '--name-only', '--no-renames', '-z'], '\0');
  return withNewMarkers(worktree, staged, ['--cached']);
}

async function withNewMarkers(
  worktree: Worktree,
  paths: readonly string[],
  where: string[],
): Promise<string[]> {
  const now = await countMarkers(worktree, paths, where);
  const committed = await countMarkers(worktree, worktree.head ? [...now.keys()] : [], ['HEAD']);
  return [...now]
    .filter(([path, count]) => count > (committed.get(`HEAD:${path}`) ?? 0))
    .map(([path]) => path);
}

async function countMarkers(
  worktree: Worktree,
  paths: readonly string[],
  where: string[],
): Promise<Map<string, number>> {
  const search = [
    '--literal-pathspecs',
    'grep',
    '-czIE',
    '--no-color',
    '--no-recurse-submodules',
    '-e',
    OPENING,
    '-e',
    CLOSING,
  ];
  const counts = new Map<string, number>();
  for (let start = 0; start < paths.length; start += PATHS_AT_ONCE) {
    const args = [...search, ...where, '--', ...paths.slice(start, start + PATHS_AT_ONCE)];
    const output = (await gitRecords(worktree, args, '\0', { accept: [1] })).join('\0');
    for (const [, path = '', count] of output.matchAll(/([^\0]+)\0(\d+)\n/g)) counts.set(path, Number(count));
  }
  return counts;
}
