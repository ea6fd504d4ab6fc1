import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { readGitConfig } from '../../git/config.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { newEntry } from '../../storage/journal.ts';
import { requireOwnMarker, unfinishedId } from '../../storage/journal-marker.ts';
import { withLock } from '../../storage/lock.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import type { Repository } from '../repository/open-repository.ts';
import type { Workspace } from '../repository/workspace.ts';
import { followRenamedParents } from '../stack/renamed-parents.ts';
import { OpenEntry } from './open-entry.ts';
import { recover, rollBackAfter } from './recovery.ts';

const LOCK_PATIENCE_MS = 300_000;

/**
 * Runs a change with the repository to itself, on a fresh reading of it. If `work` fails, its steps
 * are reversed; if lwt dies, the next change reverses them first. Questions and lwt's own hooks belong outside.
 */
export function transact<Result>(
  stale: Workspace,
  kind: string,
  title: string,
  work: (journal: OpenEntry, workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  return exclusively(stale.repository, async () => {
    const workspace = await reread(stale);
    const journal = new OpenEntry(
      workspace.repository,
      newEntry(workspace.repository.commonDir, kind, title),
    );
    return carryOut(journal, () => work(journal, workspace));
  });
}

/** Ends the entry as done, unless `work` pauses it, or reverses it when `work` fails. */
export async function carryOut<Result>(journal: OpenEntry, work: () => Promise<Result>): Promise<Result> {
  const { entry } = journal;
  const isWritten = (): boolean => unfinishedId(journal.repository.commonDir) === entry.id;
  try {
    const result = await work();
    const hasEffect = entry.steps.length + entry.notReversible.length > 0;
    if (entry.state === 'running' && (isWritten() || hasEffect))
      journal.finish(hasEffect ? 'done' : 'failed');
    return result;
  } catch (error) {
    throw isWritten() ? await rollBackAfter(journal, error) : error;
  }
}

/** With the operation lock, and after rolling back whatever a crash has left half done. */
export function exclusively<Result>(repository: Repository, work: () => Promise<Result>): Promise<Result> {
  return withOperationLock(repository, async () => {
    await recover(repository);
    return work();
  });
}

export function withOperationLock<Result>(
  repository: Repository,
  work: () => Promise<Result>,
): Promise<Result> {
  const checked = (): Promise<Result> => {
    requireOwnMarker(repository.commonDir);
    return work();
  };
  return withLock(repositoryDataPath(repository.commonDir, 'operation.lock'), checked, LOCK_PATIENCE_MS);
}

export async function reread(workspace: Workspace): Promise<Workspace> {
  const [worktrees, written] = await Promise.all([
    listWorktrees(workspace.repository),
    readGitConfig(workspace.repository),
  ]);
  const gitConfig = await followRenamedParents(workspace.repository.commonDir, written, worktrees);
  return { ...workspace, worktrees, repository: { ...workspace.repository, gitConfig } };
}

/** Finds the worktree in a newly read list. The path is compared too, as git may have reused the id. */
export function sameWorktree({ worktrees }: Workspace, seen: Worktree): Worktree {
  const found = worktrees.find(({ id, path }) => id === seen.id && path === seen.path);
  if (found) return found;
  throw new LwtError('not_found', `${seen.label} has just been moved or removed`, {
    hint: advice('list-worktrees'),
  });
}

/** Notes something that lwt did and cannot take back, so that undo says so instead of skipping it. */
export function noteNotReversible(
  workspace: Workspace,
  kind: string,
  title: string,
  effect: string,
): Promise<unknown> {
  return transact(workspace, kind, title, async ({ entry }) => entry.notReversible.push(effect));
}
