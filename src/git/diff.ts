import { emptyTree } from './merge-in-memory.ts';
import { type GitOptions, type GitPlace, runGit } from './run.ts';
import { readStatus } from './status.ts';
import type { Worktree } from './worktrees.ts';

/** Each overrides a setting with which a user's config could change the patch's form. */
export const PATCH_OPTIONS = [
  '--patch',
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--no-relative',
  '--src-prefix=a/',
  '--dst-prefix=b/',
  '--unified=3',
  '--inter-hunk-context=0',
  '--submodule=short',
  '--ignore-submodules=none',
  '--find-renames',
  '--diff-algorithm=myers',
];

const PLAIN_OUTPUT = [
  '-c',
  'core.quotePath=false',
  '-c',
  'diff.suppressBlankEmpty=false',
  '--literal-pathspecs',
];

/** Plumbing throughout: `git diff` would write to the index, and so could get in the user's way. */
export async function readPatch(
  place: GitPlace,
  [command = '', ...args]: readonly string[],
  options?: GitOptions,
): Promise<Buffer> {
  return (
    await runGit(place, [...PLAIN_OUTPUT, command, ...PATCH_OPTIONS, ...args], { accept: [1], ...options })
  ).stdout;
}

export function untrackedPatch(worktree: Worktree, path: string, options?: GitOptions): Promise<Buffer> {
  return readPatch(worktree, ['diff', '--no-index', '--', '/dev/null', path], options);
}

/** Everything that differs from the last commit, with the first few untracked files. */
export async function uncommittedPatch(
  worktree: Worktree,
  mostUntracked: number,
  options?: GitOptions,
): Promise<Buffer> {
  const untracked = (await readStatus(worktree.path)).files.filter(
    ({ unstaged, path }) => unstaged === '?' && !path.endsWith('/'),
  );
  const parts = [
    await readPatch(worktree, ['diff-index', worktree.head ?? (await emptyTree(worktree)), '--'], options),
  ];
  for (const { path } of untracked.slice(0, mostUntracked))
    parts.push(await untrackedPatch(worktree, path, options));
  return Buffer.concat(parts);
}
