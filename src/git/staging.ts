import type { GitOperation } from './admin-folders.ts';
import { type Attendant, runAttendedGit } from './attended.ts';
import { entriesInCommit, nulSeparated, writeIndexState } from './index-entries.ts';
import { type FilePatch, type Hunk, hunkPatch } from './patch.ts';
import { gitRecords, runGit } from './run.ts';
import type { Worktree } from './worktrees.ts';

const COMMANDS: Record<GitOperation, string> = {
  rebasing: 'rebase',
  merging: 'merge',
  'cherry-picking': 'cherry-pick',
  reverting: 'revert',
  applying: 'am',
  bisecting: 'bisect',
};

export async function stagePaths(worktree: Worktree, paths: readonly string[]): Promise<void> {
  const input = nulSeparated(paths.map((path) => path.replace(/\/$/, '')));
  await runGit(worktree, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], { input });
}

export async function stageEverything(worktree: Worktree): Promise<void> {
  await runGit(worktree, ['add', '--all']);
}

export async function unstagePaths(worktree: Worktree, paths: readonly string[]): Promise<void> {
  await writeIndexState(worktree, paths, {
    entries: await entriesInCommit(worktree, worktree.head && 'HEAD', paths),
  });
}

/** Stages a hunk of unstaged changes, or unstages one of staged changes. */
export async function applyHunk(worktree: { path: string }, file: FilePatch, hunk: Hunk): Promise<void> {
  const isReverse = file.side === 'staged';
  const args = [
    '-c',
    'apply.ignoreWhitespace=no',
    'apply',
    '--cached',
    '--whitespace=nowarn',
    ...(isReverse ? ['--reverse'] : []),
    '-',
  ];
  await runGit(worktree, args, { input: hunkPatch(file, hunk, isReverse) });
}

export async function commitStaged(
  worktree: Worktree,
  message: string,
  amends: boolean,
  attendant: Attendant,
): Promise<void> {
  await runAttendedGit(
    worktree.path,
    ['commit', '--quiet', ...(amends ? ['--amend'] : []), '--message', message],
    attendant,
  );
}

/** Goes on with, or gives up, a rebase, merge, cherry-pick, revert or bisect. */
export async function steerOperation(
  worktree: Worktree,
  operation: GitOperation,
  way: 'continue' | 'abort',
  attendant: Attendant,
): Promise<void> {
  const args = operation === 'bisecting' ? ['bisect', 'reset'] : [COMMANDS[operation], `--${way}`];
  // The message that git has prepared is taken as it is.
  await runAttendedGit(worktree.path, args, attendant, { GIT_EDITOR: 'true' });
}

export function stagedWithMarkers(worktree: Worktree): Promise<string[]> {
  const args = ['diff-index', '--cached', '--name-only', '-z', '-G^<{7} ', 'HEAD', '--'];
  // A file whose markers the change takes out matches too, so what is staged is searched as well.
  return gitRecords(worktree, args, '\0').then((paths) =>
    paths.length === 0
      ? []
      : gitRecords(
          worktree,
          ['--literal-pathspecs', 'grep', '--cached', '-lzE', '--no-color', '^<{7} ', '--', ...paths],
          '\0',
          { accept: [1] },
        ),
  );
}

/** The real rebase or merge, which stops in the worktree on a conflict. */
export async function startRestack(
  worktree: Worktree,
  plan: { onto: string; since: string; merges: boolean },
  attendant: Attendant,
): Promise<void> {
  const rebase = [
    '-c',
    'rebase.updateRefs=false',
    'rebase',
    '--quiet',
    '--no-autosquash',
    '--no-autostash',
    '--onto',
    plan.onto,
    plan.since,
  ];
  await runAttendedGit(
    worktree.path,
    plan.merges ? ['merge', '--no-edit', '--ff', '--no-autostash', plan.onto] : rebase,
    attendant,
    { GIT_EDITOR: 'true' },
  );
}

/** Moves the branch and its files; git refuses if that would touch an uncommitted change. */
export async function resetKeeping(worktree: Worktree, commit: string): Promise<void> {
  await runGit(worktree, ['reset', '--quiet', '--keep', commit]);
}
