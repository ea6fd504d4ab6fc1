import { explainError } from '../base/errors.ts';
import { warn } from '../base/warnings.ts';
import type { ConfigRequest } from '../config/sources.ts';
import type { Worktree } from '../git/worktrees.ts';
import {
  expireInBackground,
  recoverIfInterrupted,
  reportInterruption,
} from '../operations/journal/housekeeping.ts';
import { adoptHistory } from '../operations/lazyworktree/history.ts';
import { takeInSharedNotes } from '../operations/lazyworktree/shared-notes.ts';
import { openAllRepositories } from '../operations/repository/all-repositories.ts';
import {
  type OpenedRepository,
  openRepository,
  rememberOpened,
} from '../operations/repository/open-repository.ts';
import { configure, type Workspace } from '../operations/repository/workspace.ts';
import { findWorktree } from '../operations/worktrees/find-worktree.ts';
import type { Invocation } from './command.ts';

/** Only a command that changes something first rolls back what a crash has left. Undo sees to that itself. */
export type Purpose = 'read' | 'change' | 'undo' | 'expire';

/** The repository that a command is about, with its settings. */
export async function openWorkspace(invocation: Invocation, purpose: Purpose = 'read'): Promise<Workspace> {
  const found = await configure(await openRepository(invocation.value('repo')), configRequest(invocation));
  const workspace = purpose === 'change' ? await recoverIfInterrupted(found) : found;
  if (purpose === 'read') reportInterruption(workspace);
  if (purpose !== 'expire') await expireInBackground(workspace);
  await rememberOpened(workspace.repository);
  await adoptHistory(workspace);
  await takeInSharedNotes(workspace);
  for (const warning of workspace.config.warnings) warn(warning);
  return workspace;
}

/** For a command whose first argument names a worktree, or leaves it to mean the current one. */
export async function openWorktree(
  invocation: Invocation,
  purpose?: Purpose,
): Promise<{ workspace: Workspace; worktree: Worktree }> {
  const workspace = await openWorkspace(invocation, purpose);
  return { workspace, worktree: findWorktree(workspace.worktrees, invocation.args[0]) };
}

/** Every known repository, the one that the shell is in included. */
export async function openEverything(invocation: Invocation): Promise<OpenedRepository[]> {
  const here = await openIfInRepository(invocation);
  if (here) await rememberOpened(here.repository);
  return openAllRepositories();
}

/** For commands that also work outside a repository. */
export async function openIfInRepository(invocation: Invocation): Promise<OpenedRepository | undefined> {
  const repo = invocation.value('repo');
  return openRepository(repo).catch((error: unknown) => {
    if (repo !== undefined || explainError(error).code !== 'not_a_repository') throw error;
    return undefined;
  });
}

export function configRequest({ value, values, has }: Invocation): ConfigRequest {
  const folder = value('worktree-dir');
  const flags = {
    // The shell has expanded it already, and a relative path is meant from here.
    worktree_dir: folder && !/^[/~$]/.test(folder) ? `${process.cwd()}/${folder}` : folder,
    theme: value('theme'),
    search_auto_select: has('search-auto-select') ? 'true' : undefined,
    disable_pr: has('offline') ? 'true' : undefined,
  };
  const given = Object.entries(flags).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return {
    configFile: value('config-file'),
    flags: Object.fromEntries(given),
    overrides: values('config'),
    isOffline: has('offline'),
  };
}
