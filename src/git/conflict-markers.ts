import { readAttribute } from './attributes.ts';
import { gitRecords } from './run.ts';
import type { Worktree } from './worktrees.ts';

const USUAL_SIZE = 7;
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
  const found: string[] = [];
  for (const [size, group] of await byMarkerSize(worktree, paths)) {
    const now = await countMarkers(worktree, group, size, where);
    const committed = await countMarkers(worktree, worktree.head ? [...now.keys()] : [], size, ['HEAD']);
    for (const [path, count] of now) if (count > (committed.get(`HEAD:${path}`) ?? 0)) found.push(path);
  }
  return found;
}

async function byMarkerSize(worktree: Worktree, paths: readonly string[]): Promise<Map<number, string[]>> {
  const groups = new Map<number, string[]>();
  const sizes = await readAttribute(worktree, 'conflict-marker-size', paths);
  for (const path of paths) {
    const size = Math.min(USUAL_SIZE, Number(sizes.get(path)) || USUAL_SIZE);
    groups
      .set(size, groups.get(size) ?? [])
      .get(size)
      ?.push(path);
  }
  return groups;
}

async function countMarkers(
  worktree: Worktree,
  paths: readonly string[],
  size: number,
  where: string[],
): Promise<Map<string, number>> {
  const search = [
    '--literal-pathspecs',
    'grep',
    '-czIE',
    '--no-color',
    '--no-recurse-submodules',
    '-e',
    `^(<{${size},}|>{${size},})( |\r?$)`,
  ];
  const counts = new Map<string, number>();
  for (let start = 0; start < paths.length; start += PATHS_AT_ONCE) {
    const args = [...search, ...where, '--', ...paths.slice(start, start + PATHS_AT_ONCE)];
    const output = (await gitRecords(worktree, args, '\0', { accept: [1] })).join('\0');
    for (const [, path = '', count] of output.matchAll(/([^\0]+)\0(\d+)\n/g)) counts.set(path, Number(count));
  }
  return counts;
}

export async function markerSize(worktree: Worktree, path: string): Promise<number> {
  return Number((await readAttribute(worktree, 'conflict-marker-size', [path])).get(path)) || USUAL_SIZE;
}
