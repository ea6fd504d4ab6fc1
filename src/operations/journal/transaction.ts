import { explainError, LwtError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { readGitConfig } from '../../git/config.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { clearUnfinished, newEntry, readEntry, unfinishedId } from '../../storage/journal.ts';
import { withLock } from '../../storage/lock.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import type { Repository } from '../open-repository.ts';
import type { Workspace } from '../workspace.ts';
import { OpenEntry } from './open-entry.ts';

const LOCK_PATIENCE_MS = 300_000;

/**
 * Runs a change with the repository to itself, on a fresh reading of it. If `work` fails, its steps
 * are reversed; if lwt dies, the next start reverses them. Hooks and questions belong outside.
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
    if (entry.state === 'running' && (isWritten() || entry.lasting.length > 0)) journal.finish('done');
    return result;
  } catch (error) {
    if (isWritten()) {
      await journal.reverse().then(
        () => journal.finish('failed'),
        (cause: unknown) =>
          warn(
            `"${entry.title}" could not be rolled back yet, and lwt will try again: ${explainError(cause).message}`,
          ),
      );
    }
    throw error;
  }
}

export function exclusively<Result>(
  repository: Repository,
  work: () => Promise<Result>,
  patienceMs = LOCK_PATIENCE_MS,
): Promise<Result> {
  const afterRecovery = async (): Promise<Result> => {
    await recover(repository);
    return work();
  };
  return withLock(repositoryDataPath(repository.commonDir, 'operation.lock'), afterRecovery, patienceMs);
}

export async function reread(workspace: Workspace): Promise<Workspace> {
  const [worktrees, gitConfig] = await Promise.all([
    listWorktrees(workspace.repository),
    readGitConfig(workspace.repository),
  ]);
  return { ...workspace, worktrees, repository: { ...workspace.repository, gitConfig } };
}

/** The same worktree in a fresh reading. Its id alone could by now belong to another. */
export function sameWorktree({ worktrees }: Workspace, seen: Worktree): Worktree {
  const found = worktrees.find(({ id, path }) => id === seen.id && path === seen.path);
  if (found) return found;
  throw new LwtError('not_found', `${seen.label} has just been moved or removed`, {
    hint: 'Look again with lwt list.',
  });
}

/** Notes something that lwt did and cannot take back, so that undo says so instead of skipping it. */
export function noteLasting(
  workspace: Workspace,
  kind: string,
  title: string,
  effect: string,
): Promise<unknown> {
  return transact(workspace, kind, title, async ({ entry }) => entry.lasting.push(effect));
}

async function recover(repository: Repository): Promise<void> {
  const id = unfinishedId(repository.commonDir);
  if (id === undefined) return;
  const entry = readEntry(repository.commonDir, id);
  if (entry?.state !== 'running' && entry?.state !== 'undoing') return clearUnfinished(repository.commonDir);
  const journal = new OpenEntry(repository, entry);
  const isUndo = entry.state === 'undoing';
  const obstacle = entry.remaining === undefined ? await journal.obstacle() : undefined;
  const problem =
    obstacle ?? (await journal.reverse().catch((error: unknown) => explainError(error).message));
  journal.finish(problem ? 'abandoned' : isUndo ? 'undone' : 'failed');
  if (problem) {
    const kept = repositoryDataPath(repository.commonDir, 'trash', id);
    warn(
      `"${entry.title}" was interrupted and is left as it is, because ${problem}. What it had moved is kept in ${kept}.`,
    );
  } else
    warn(
      isUndo
        ? `Finished the interrupted undo of "${entry.title}".`
        : `"${entry.title}" was interrupted, and has been rolled back.`,
    );
}
