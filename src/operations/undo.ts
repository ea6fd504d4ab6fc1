import { LwtError } from '../base/errors.ts';
import { journalIds, readEntry, readJournal } from '../storage/journal.ts';
import type { JournalEntry } from '../storage/journal-format.ts';
import { OpenEntry } from './journal/open-entry.ts';
import { exclusively } from './journal/transaction.ts';
import type { Workspace } from './workspace.ts';

/** Newest first, without attempts that failed before they changed anything. */
export function listOperations({ repository }: Workspace): JournalEntry[] {
  return readJournal(repository.commonDir).filter(
    ({ state, steps }) => state !== 'failed' || steps.length > 0,
  );
}

/** The operation that `undo` would reverse: the given one, or the latest that is still in force. */
export function entryToUndo({ repository: { commonDir } }: Workspace, id?: string): JournalEntry {
  for (const candidate of journalIds(commonDir)) {
    if (id !== undefined && candidate !== id) continue;
    const entry = readEntry(commonDir, candidate);
    // Skipping it would undo something older than the user means.
    if (!entry)
      throw new LwtError('refused', `The journal entry ${candidate} cannot be read`, {
        hint: 'To undo another, give its id from lwt log.',
      });
    if (entry.state === 'paused')
      throw new LwtError('refused', `"${entry.title}" is waiting on a conflict`, {
        hint: 'Run lwt sync --continue or --abort.',
      });
    // A reversal that failed halfway is taken up again, not passed over.
    if (entry.state === 'done' || entry.remaining !== undefined) return entry;
  }
  throw new LwtError(
    'not_found',
    id === undefined ? 'There is nothing to undo' : `No operation ${id} is in force`,
    { hint: 'lwt log shows what was done.' },
  );
}

/** Reverses one operation, wholly or not at all. */
export function undo(
  workspace: Workspace,
  { id, isDryRun }: { id?: string; isDryRun?: boolean } = {},
): Promise<JournalEntry> {
  return exclusively(workspace.repository, async () => {
    const entry = entryToUndo(workspace, id);
    const journal = new OpenEntry(workspace.repository, entry);
    if (entry.isPurged || entry.steps.length === 0) {
      if (!isDryRun) journal.finish('passed');
      throw new LwtError(
        'refused',
        `"${entry.title}" cannot be undone: ${entry.isPurged ? 'its trash has been emptied' : entry.lasting.join('; ')}`,
        {
          hint: isDryRun ? undefined : 'Undo again to reverse the operation before it.',
        },
      );
    }
    const obstacle = entry.remaining === undefined ? await journal.obstacle() : undefined;
    if (obstacle) {
      throw new LwtError('refused', `Cannot undo "${entry.title}": ${obstacle}`, {
        hint: 'Nothing was changed. Put that right, or undo another operation by its id from lwt log.',
      });
    }
    if (isDryRun) return entry;
    entry.state = 'undoing';
    await journal.reverse();
    journal.finish('undone');
    return entry;
  });
}

export function lastingNote({ lasting }: JournalEntry): string {
  return lasting.length > 0 ? ` Not reversed: ${lasting.join('; ')}.` : '';
}
