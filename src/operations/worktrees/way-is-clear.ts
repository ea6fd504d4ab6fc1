import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { concealedEdits } from '../../git/hidden-work.ts';
import { entriesInCommit, entryPath, pathsDifferingFrom, trackedPaths } from '../../git/index-entries.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { entryAt, holdsFile } from '../../system/files.ts';
import { missingFolder } from './missing-folder.ts';

/** The paths at which git would write on its way through `trees`. Refuses if the worktree has anything of its own at one. */
export async function checkWayIsClear(
  worktree: Worktree,
  from: string,
  trees: readonly string[],
): Promise<{ paths: string[]; uncommitted: string[] }> {
  requireAtRest(worktree);
  const [paths, status, concealed] = await Promise.all([
    pathsDifferingFrom(worktree, from, trees),
    readStatus(worktree.path),
    concealedEdits(worktree.path),
  ]);
  // What a submodule has checked out is not git's to overwrite from here.
  const changed = status.files.filter(
    ({ path, staged }) => staged !== '.' || !entryAt(join(worktree.path, path, '.git')),
  );
  const uncommitted = [...touchedPaths(changed), ...concealed];
  await refuseWorkAt(worktree, paths, new Set(uncommitted));
  await refuseReplacedSubmodule(worktree, paths, trees);
  return { paths, uncommitted };
}

/** For a rebase that goes on. Git itself refuses to overwrite a change. */
export async function checkNothingIgnoredIsInTheWay(
  worktree: Worktree,
  trees: readonly string[],
): Promise<void> {
  const paths = await pathsDifferingFrom(worktree, 'HEAD', trees);
  await refuseWorkAt(worktree, paths, new Set());
  await refuseReplacedSubmodule(worktree, paths, trees);
}

/** To put a file in a submodule's place, git deletes its folder with everything in it. */
async function refuseReplacedSubmodule(
  worktree: Worktree,
  paths: readonly string[],
  trees: readonly string[],
): Promise<void> {
  const filled = paths.filter((path) => entryAt(join(worktree.path, path, '.git')));
  for (const tree of filled.length > 0 ? trees : []) {
    const file = (await entriesInCommit(worktree, tree, filled)).find((entry) => !entry.startsWith('160000'));
    if (file)
      throw new LwtError(
        'refused',
        `A file would replace the submodule ${entryPath(file)} in ${worktree.label}`,
        {
          hint: 'Save what you need from it and run git submodule deinit there; nothing was changed.',
        },
      );
  }
}

export async function refuseWorkAt(
  worktree: Worktree,
  paths: readonly string[],
  changed: ReadonlySet<string>,
): Promise<void> {
  const known = new Set(paths.length > 0 ? await trackedPaths(worktree) : []);
  // Git would overwrite an ignored file without a word; here it counts as work like any other.
  const isInTheWay = (path: string): boolean =>
    changed.has(path) || (!known.has(path) && holdsFile(worktree.path, path));
  const blocked = paths.filter(
    (path) => withParents(path).some(isInTheWay) || filesBelow(worktree.path, path, known).some(isInTheWay),
  );
  if (blocked.length === 0) return;
  throw new LwtError(
    'refused',
    `${worktree.label} has uncommitted or ignored files in the way: ${firstFew(blocked, 10)}`,
    {
      hint: 'Commit or move them first; nothing was changed.',
    },
  );
}

/** Refuses a worktree whose files cannot be trusted to match a commit. */
export function requireAtRest(worktree: Worktree): void {
  const { label, isMissing, operation } = worktree;
  if (isMissing) throw missingFolder(worktree, 'refused');
  if (operation)
    throw new LwtError('refused', `${label} is ${operation}`, { hint: 'Finish or abort that first.' });
}

function withParents(path: string): string[] {
  return dirname(path) === '.' ? [path] : [path, ...withParents(dirname(path))];
}

/** What a folder holds, where a file is to take its place. A submodule's folder is not looked into. */
function filesBelow(root: string, path: string, tracked: ReadonlySet<string>): string[] {
  if (tracked.has(path) || !entryAt(join(root, path))?.isDirectory()) return [];
  return readdirSync(join(root, path), { recursive: true }).map((name) => `${path}/${name}`);
}
