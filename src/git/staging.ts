import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { readTextIfPresent } from '../base/paths.ts';
import type { Environment } from '../system/environment.ts';
import { copyFile } from '../system/files.ts';
import { type GitOperation, readAdminState } from './admin-folders.ts';
import { configValue, readGitConfig } from './config.ts';
import { entriesInCommit, entryPath, nulSeparated, writeIndexState } from './index-entries.ts';
import { type GitUi, runInteractiveGit } from './interactive.ts';
import { withMessageFile } from './messages.ts';
import { gitRecords, gitText, NO_HOOKS, runGit } from './run.ts';
import { readStatus } from './status.ts';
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

/** The index entries that staging these paths would give them. The index itself is not written to. */
export async function entriesOnceStaged(worktree: Worktree, paths: readonly string[]): Promise<string[]> {
  const copy = join(worktree.adminDir, `index.lwt-${process.pid}`);
  const env = { GIT_INDEX_FILE: copy };
  try {
    if (existsSync(join(worktree.adminDir, 'index'))) copyFile(join(worktree.adminDir, 'index'), copy);
    await runGit(worktree, [...NO_HOOKS, 'add', '--all'], { env });
    const wanted = new Set(paths);
    return (await gitRecords(worktree, ['ls-files', '--stage', '-z'], '\0', { env })).filter((entry) =>
      wanted.has(entryPath(entry)),
    );
  } finally {
    rmSync(copy, { force: true });
  }
}

export async function unstagePaths(worktree: Worktree, paths: readonly string[]): Promise<void> {
  await writeIndexState(worktree, paths, {
    entries: await entriesInCommit(worktree, worktree.head && 'HEAD', paths),
  });
}

/** Applies a `linePatch` to the index, or to the one that `env` names. */
export async function applyToIndex(
  worktree: { path: string },
  patch: Buffer,
  env?: Environment,
): Promise<void> {
  const args = [
    '-c',
    'apply.ignoreWhitespace=no',
    'apply',
    '--cached',
    '--unidiff-zero',
    '--whitespace=nowarn',
    '-',
  ];
  const { exitCode, stderr } = await runGit(worktree, args, { input: patch, env, accept: [1] });
  if (exitCode !== 0)
    throw new LwtError('refused', 'Those lines have changed since they were shown', {
      hint: 'Nothing was changed. Look again.',
      details: stderr,
    });
}

export async function commitStaged(
  worktree: Worktree,
  message: string,
  amends: boolean,
  ui: GitUi,
  reflogAction: string,
): Promise<void> {
  const args = ['commit', '--quiet', ...(amends ? ['--amend'] : [])];
  await withMessageFile(worktree, message, (file) =>
    runInteractiveGit(worktree.path, [...args, file], ui, { GIT_REFLOG_ACTION: reflogAction }),
  );
}

/** Goes on with, or gives up, a rebase, merge, cherry-pick, revert or bisect. */
export async function steerOperation(
  worktree: Worktree,
  operation: GitOperation,
  way: 'continue' | 'abort',
  ui: GitUi,
): Promise<void> {
  const args = operation === 'bisecting' ? ['bisect', 'reset'] : [COMMANDS[operation], `--${way}`];
  const hasCommitted = way === 'continue' && (await commitWithWholeMessage(worktree, operation, ui));
  // Committing was all that a single cherry-pick had left to do.
  if (hasCommitted && !readAdminState(worktree.adminDir).operation) return;
  // The message that git has prepared is taken as it is.
  await runInteractiveGit(worktree.path, args, ui, { GIT_EDITOR: 'true' });
}

/** Removes git's note of a rebase, merge, cherry-pick or squash in progress. HEAD, the index and the files stay. */
export async function forgetOperation(place: Worktree): Promise<void> {
  const { adminDir } = place;
  await runGit(place, ['rerere', 'clear']);
  if (readAdminState(adminDir).operation === 'rebasing') await runGit(place, ['rebase', '--quit']);
  await runGit(place, ['cherry-pick', '--quit']);
  await runGit(place, [...NO_HOOKS, 'update-ref', '-d', 'REBASE_HEAD']);
}

/** After a conflict git passes the message through an editor, and so drops its lines that look like comments. */
async function commitWithWholeMessage(
  worktree: Worktree,
  operation: GitOperation,
  ui: GitUi,
): Promise<boolean> {
  const source = { rebasing: 'REBASE_HEAD', 'cherry-picking': 'CHERRY_PICK_HEAD' }[operation as string];
  const todo = readTextIfPresent(join(worktree.adminDir, 'rebase-merge/done'))?.split('\n').at(-1) ?? 'pick';
  if (!source || !/^p(ick)?\b/.test(todo) || (await readStatus(worktree.path)).staged === 0) return false;
  const [message, config] = await Promise.all([
    gitText(worktree, ['log', '-1', '--no-show-signature', '--format=%B', source, '--'], { accept: [128] }),
    readGitConfig(worktree),
  ]);
  const comment = configValue(config, 'core.commentstring') ?? configValue(config, 'core.commentchar') ?? '#';
  if (!message.split('\n').some((line) => line.startsWith(comment))) return false;
  const flags = ['--quiet', '--cleanup=verbatim', ...(operation === 'rebasing' ? ['--no-verify'] : [])];
  await runInteractiveGit(worktree.path, ['commit', ...flags, `--reuse-message=${source}`], ui);
  return true;
}
