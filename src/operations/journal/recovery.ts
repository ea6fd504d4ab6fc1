import { existsSync } from 'node:fs';
import { advice } from '../../base/advice.ts';
import { explainError, LwtError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import { LockHeld } from '../../git/failure.ts';
import { removeTemporaryWorktree } from '../../git/temporary-worktree.ts';
import { isUnfinished, readEntry } from '../../storage/journal.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import { markUnfinished, unfinishedId } from '../../storage/journal-marker.ts';
import { repositoryDataPath } from '../../storage/repository-folder.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import type { Repository } from '../repository/open-repository.ts';
import { OpenEntry } from './open-entry.ts';
import { isInTrash } from './trash-step.ts';

/** The entry that a dead lwt left unfinished. Call it with the operation lock. */
export function interruptedEntry({ commonDir }: Repository): JournalEntry | undefined {
  const id = unfinishedId(commonDir);
  if (id === undefined) return undefined;
  const entry = readEntry(commonDir, id);
  if (entry && isUnfinished(entry)) return entry;
  if (entry === undefined && existsSync(repositoryDataPath(commonDir, 'journal', `${id}.json`)))
    throw new LwtError('refused', `The unfinished operation ${id} was begun by a newer lwt`, {
      hint: 'Upgrade lwt; nothing was changed.',
    });
  markUnfinished(commonDir, undefined);
  return undefined;
}

/** Before any change: rolls back what a crash left half done, or leaves it if newer work is in the way. */
export async function recover(repository: Repository): Promise<void> {
  const entry = interruptedEntry(repository);
  if (!entry) return;
  const journal = new OpenEntry(repository, entry);
  const outcome =
    entry.state === 'undoing' ? `Finished the interrupted undo of "${entry.title}".` : undefined;
  const problem = await rollBack(journal);
  warn(
    problem ??
      `${outcome ?? `"${entry.title}" was interrupted, and has been rolled back.`}${trashedNote(repository, entry)}`,
  );
}

/** Rolls back an operation that has failed. Returns the error to report. */
export async function rollBackAfter(journal: OpenEntry, failure: unknown): Promise<unknown> {
  const { title } = journal.entry;
  const { code, message, hint, details } = explainError(failure);
  try {
    const problem = await rollBack(journal);
    if (problem)
      return new LwtError(code === 'cancelled' ? 'failed' : code, message, { hint: problem, details });
  } catch (error) {
    warn(
      `"${title}" could not be rolled back yet: ${explainError(error).message}. ${advice('undo')} tries again.`,
    );
    return failure;
  }
  const kept = trashedNote(journal.repository, journal.entry).trim();
  if (kept) warn(kept);
  return failure instanceof NewerWork
    ? new LwtError(code, message, { hint: `Nothing was changed. ${hint}` })
    : failure;
}

/**
 * Takes an unfinished entry back, with every check made afresh. Resolves with a sentence if newer work was in the
 * way. Rejects, and leaves it unfinished, if it should simply be tried again later.
 */
export async function rollBack(journal: OpenEntry): Promise<string | undefined> {
  const { entry, repository } = journal;
  const wasComplete = entry.order !== undefined || entry.state === 'undoing';
  const floor = wasComplete ? 0 : (entry.keptSteps ?? 0);
  if (entry.state === 'redoing') journal.turnAround('undo');
  try {
    await journal.resolveInterruptedGit().finally(() => removeTemporaryWorktree(repository));
    await (floor > 0 ? journal.takeBackTo(floor) : journal.travel('undo'));
  } catch (error) {
    if (error instanceof LockHeld || !(error instanceof LwtError)) throw error;
    if (wasComplete && (await putBackInForce(journal)))
      return `The undo of "${entry.title}" was interrupted and has been called off, because ${error.message}.`;
    journal.finish('abandoned');
    return `"${entry.title}" was interrupted and is left as it is, because ${error.message}.${keptNote(repository, entry)}`;
  }
  if (floor > 0) warn(`The conflicts that were settled for "${entry.title}" are kept.`);
  journal.finish(wasComplete ? 'undone' : floor > 0 ? 'done' : 'failed');
  return undefined;
}

/** Takes a half-made undo forward again. False if newer work is in the way of that too. */
export async function putBackInForce(journal: OpenEntry): Promise<boolean> {
  journal.turnAround('redo');
  try {
    await journal.travel('redo');
    journal.finish('done');
    return true;
  } catch (error) {
    if (error instanceof LockHeld || !(error instanceof LwtError)) throw error;
    journal.turnAround('undo');
    return false;
  }
}

export function keptNote({ commonDir }: Repository, { id }: JournalEntry): string {
  const folder = repositoryDataPath(commonDir, 'trash', id);
  return existsSync(folder) ? ` What it had moved is kept in ${folder}.` : '';
}

/** Ignored files, and what set-up commands wrote, go to the trash unexamined. So it says where they are. */
export function trashedNote({ commonDir }: Repository, { leftovers }: JournalEntry): string {
  const name = leftovers.findLast((step) => isInTrash(commonDir, step))?.name;
  return name ? ` Its folder is in the trash: ${advice('restore', name)}` : '';
}
