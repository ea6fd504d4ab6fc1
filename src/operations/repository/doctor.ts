import { accessSync, constants, existsSync } from 'node:fs';
import { join } from 'node:path';
import { explainError } from '../../base/errors.ts';
import { abbreviateHome, nearestExistingFolder } from '../../base/paths.ts';
import { stateFolder } from '../../base/user-folders.ts';
import { folderPointingAt } from '../../git/locate.ts';
import { refspecRemedy, remotesWithoutRefspec } from '../../git/remotes.ts';
import { readStatus } from '../../git/status.ts';
import { gitVersion, isAtLeast } from '../../git/version.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { shellQuote } from '../../launchers/shell.ts';
import { isUnfinished, readJournal } from '../../storage/journal.ts';
import { isLocked } from '../../storage/lock.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { findProgram } from '../../system/find-program.ts';
import { whyUnlinked } from '../worktrees/missing-folder.ts';
import type { OpenedRepository } from './open-repository.ts';

export interface Finding {
  check: string;
  /** A `note` is something optional that is absent; only a `problem` fails the doctor. */
  status: 'ok' | 'note' | 'problem';
  message: string;
  fix?: string;
}

const OPTIONAL_TOOLS = {
  tmux: 'tmux sessions (t)',
  zellij: 'zellij sessions (Z)',
  lazygit: 'lazygit (g)',
  delta: 'syntax colours in paged diffs',
  gh: 'GitHub pull requests and issues',
  glab: 'GitLab merge requests and issues',
};

export async function checkGit(): Promise<Finding> {
  try {
    const version = await gitVersion();
    const finding = { check: 'git', message: `version ${version}` };
    if (isAtLeast(version, 2, 38)) return { ...finding, status: 'ok' };
    if (!isAtLeast(version, 2, 31))
      return { ...finding, status: 'problem', fix: 'Upgrade git to 2.31 or newer.' };
    return {
      ...finding,
      status: 'note',
      fix: 'Upgrade to 2.38 to predict conflicts and to recognise rebase merges.',
    };
  } catch (error) {
    return failedCheck('git', error);
  }
}

export function checkStateFolder(): Finding {
  const finding = { check: 'state', message: abbreviateHome(stateFolder()) };
  try {
    accessSync(nearestExistingFolder(stateFolder()), constants.W_OK);
    return { ...finding, status: 'ok' };
  } catch {
    return {
      ...finding,
      status: 'problem',
      fix: 'Make that folder writable, or point XDG_STATE_HOME at one that is.',
    };
  }
}

export function checkOptionalTools(): Finding[] {
  return Object.entries(OPTIONAL_TOOLS).map(([check, use]): Finding => {
    const path = findProgram(check);
    return path
      ? { check, status: 'ok', message: path }
      : { check, status: 'note', message: 'not installed', fix: `Install it for ${use}.` };
  });
}

export async function checkWorktrees(worktrees: readonly Worktree[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const worktree of worktrees) {
    const trouble = await troubleWith(worktree);
    if (trouble)
      findings.push({ check: 'worktree', ...trouble, message: `${worktree.label}: ${trouble.message}` });
  }
  return findings.length > 0
    ? findings
    : [{ check: 'worktrees', status: 'ok', message: `${worktrees.length} in order` }];
}

/** What is wrong with the repository as a whole. */
export function checkRepositorySetUp({ repository }: OpenedRepository): Finding[] {
  const { commonDir, gitConfig } = repository;
  const remotes = remotesWithoutRefspec(gitConfig).map(
    (remote): Finding => ({
      check: 'remote',
      status: 'note',
      message: `${remote} has no fetch refspec`,
      fix: refspecRemedy(remote),
    }),
  );
  const entries = readJournal(commonDir).flatMap((entry): Finding[] => {
    const kept = repositoryDataPath(commonDir, 'trash', entry.id);
    const finding = { check: 'journal', status: 'note' } as const;
    if (entry.state === 'abandoned' && existsSync(kept))
      return [
        {
          ...finding,
          message: `${entry.title} has left files in ${kept}`,
          fix: 'See lwt trash list, then run: lwt trash empty',
        },
      ];
    const isInterrupted = isUnfinished(entry) && !isLocked(repositoryDataPath(commonDir, 'operation.lock'));
    return isInterrupted
      ? [{ ...finding, message: `"${entry.title}" was interrupted`, fix: 'Run: lwt undo' }]
      : [];
  });
  return [...remotes, ...entries];
}

export function failedCheck(check: string, error: unknown): Finding {
  const { message, hint } = explainError(error);
  return { check, status: 'problem', message, fix: hint };
}

async function troubleWith(worktree: Worktree): Promise<Omit<Finding, 'check'> | undefined> {
  const { path, label, adminDir, isMain, isMissing, lockReason } = worktree;
  const name = shellQuote(label);
  const unlinked = whyUnlinked(worktree);
  if (unlinked) return { status: 'problem', message: `it ${unlinked}`, fix: 'Run: lwt repair' };
  if (isMissing && lockReason !== null) {
    return {
      status: 'note',
      message: `locked, and ${path} is not there`,
      fix: `Plug its disk in, or run: lwt unlock ${name} && lwt delete ${name}`,
    };
  }
  if (isMissing && !existsSync(path)) {
    return {
      status: 'problem',
      message: `${path} is gone`,
      fix: `If you moved it, run: lwt repair NEW_PATH. Otherwise: lwt delete ${name}`,
    };
  }
  if (isMissing)
    return { status: 'problem', message: `${path} is another checkout now`, fix: 'Run: lwt prune' };
  if (!isMain && folderPointingAt(adminDir, path) !== path)
    return { status: 'problem', message: 'its .git file does not lead here', fix: 'Run: lwt repair' };
  const lock = join(adminDir, 'index.lock');
  if (existsSync(lock))
    return {
      status: 'note',
      message: 'its index is locked',
      fix: `If no git is running there, run: rm ${shellQuote(lock)}`,
    };
  try {
    await readStatus(path, { timeoutMs: 10_000 });
    return undefined;
  } catch (error) {
    return {
      status: 'problem',
      message: explainError(error).message,
      fix: `See what git says: git -C ${shellQuote(path)} status`,
    };
  }
}
