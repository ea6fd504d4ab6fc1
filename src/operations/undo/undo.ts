import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { warn } from '../../base/warnings.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { DAMAGED, isUnfinished, journalIds, readEntry, readJournal, SETTLE } from '../../storage/journal.ts';
import type { JournalEntry } from '../../storage/journal-format.ts';
import { requireWritableMetadata } from '../../storage/metadata.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { OpenEntry } from '../journal/open-entry.ts';
import {
  interruptedEntry,
  keptNote,
  putBackInForce,
  recover,
  rollBack,
  trashedNote,
} from '../journal/recovery.ts';
import type { Direction } from '../journal/step-context.ts';
import { reread, withOperationLock } from '../journal/transaction.ts';
import { InUse } from '../journal/trash-step.ts';
import { withNotesFollowing } from '../lazyworktree/shared-notes.ts';
import { readRemovalFacts } from '../remove/risks.ts';
import type { Workspace } from '../repository/workspace.ts';

export interface UndoOptions {
  id?: string;
  isDryRun?: boolean;
  /** Also takes a worktree from the processes that are using it. */
  isForced?: boolean;
}

/** Newest first, without attempts that failed before they changed anything. */
export function listOperations({ repository }: Workspace): JournalEntry[] {
  return readJournal(repository.commonDir).filter(
    ({ state, steps }) => state !== 'failed' || steps.length > 0,
  );
}

/** The operation that `undo` would reverse: the given one, or the latest that is still in force. */
export function entryToUndo({ repository: { commonDir }, worktrees }: Workspace, id?: string): JournalEntry {
  const candidates = journalIds(commonDir)
    .filter((candidate) => id === undefined || candidate === id)
    .map((candidate) => ({ candidate, entry: readEntry(commonDir, candidate) }))
    .sort((a, b) => (b.entry?.order ?? Number(b.candidate)) - (a.entry?.order ?? Number(a.candidate)));
  for (const { candidate, entry } of candidates) {
    // Passing over an unreadable entry would undo an older operation than the user means.
    if (!entry)
      throw new LwtError('refused', `The journal entry ${candidate} cannot be read`, {
        hint: advice('undo-another'),
      });
    if (entry.state === 'paused')
      throw new LwtError('refused', `"${entry.title}" is waiting on a conflict`, {
        hint: advice('end-sync'),
      });
    if (id === undefined && isSpentChoice(entry, worktrees)) continue;
    const isAbandoned = entry.state === 'abandoned' && (id !== undefined || !entry.isPassedOver);
    if (entry.state === 'done' || isUnfinished(entry) || isAbandoned) return entry;
  }
  throw new LwtError(
    'not_found',
    id === undefined ? 'There is nothing to undo' : `No operation ${id} is in force`,
    {
      hint: advice('show-journal'),
    },
  );
}

/** Once git has gone on from a conflict, or given up, the choices made there are part of that operation. */
function isSpentChoice(
  { kind, state, steps: [step] }: JournalEntry,
  worktrees: readonly Worktree[],
): boolean {
  if (kind !== SETTLE || state !== 'done' || step?.type !== 'files') return false;
  return !worktrees.some(
    ({ id, head, operation }) => id === step.worktreeId && head === step.head && operation,
  );
}

/** The given operation, or the one that was undone last, unless something new has been done since. */
export function entryToRedo(workspace: Workspace, id?: string): JournalEntry {
  const entries = listOperations(workspace).filter(({ state }) => state !== 'failed');
  const newest = id === undefined ? Number(entries[0]?.id) : 0;
  const [entry] = entries
    .filter((each) => isRedoable(each) && (id === undefined || each.id === id) && (each.order ?? 0) > newest)
    .sort((a, b) => (b.order ?? 0) - (a.order ?? 0));
  if (entry) return entry;
  throw new LwtError(
    'not_found',
    id === undefined ? 'There is nothing to redo' : `No operation ${id} can be redone`,
    {
      hint: advice('redo-another'),
    },
  );
}

export function isRedoable({ state, order, isPurged }: JournalEntry): boolean {
  return state === 'undone' && order !== undefined && !isPurged;
}

/** Why nothing could ever reverse it. */
export function whyFinal({ kind, isPurged, steps, notReversible, state }: JournalEntry): string | undefined {
  if (isPurged) return 'its trash has been emptied';
  if (kind === DAMAGED) return advice('show-trash');
  return steps.length === 0 && state === 'done'
    ? notReversible.join('; ') || 'it changed nothing'
    : undefined;
}

/** Reverses one operation, wholly or not at all. One that was interrupted comes first. */
export function undo(workspace: Workspace, options: UndoOptions = {}): Promise<JournalEntry> {
  const { repository } = workspace;
  const { id, isDryRun } = options;
  return withNotesFollowing(workspace, () =>
    withOperationLock(repository, async () => {
      const interrupted = interruptedEntry(repository);
      if (id !== undefined && id !== interrupted?.id && !isDryRun) await recover(repository);
      const journal = open(workspace, entryToUndo(workspace, id ?? interrupted?.id), options);
      const { entry } = journal;
      const passOver = (message: string): never => {
        if (entry.state === 'abandoned') entry.isPassedOver = true;
        if (!isDryRun) journal.finish(entry.state === 'abandoned' ? 'abandoned' : 'passed');
        throw new LwtError('refused', message, {
          hint: isDryRun ? undefined : 'Undo again to reverse the operation before it.',
        });
      };
      const reason = whyFinal(entry);
      if (reason) passOver(`"${entry.title}" cannot be undone: ${reason}`);
      if (entry.state === 'done') return carryThrough(journal, 'undo', options);
      if (isDryRun) return entry;
      if (entry.state === 'abandoned') entry.state = entry.order === undefined ? 'running' : 'undoing';
      const problem = await rollBack(journal);
      if (problem && journal.entry.state === 'abandoned') passOver(problem);
      if (problem) throw new LwtError('refused', problem);
      return entry;
    }),
  );
}

/** Makes the changes of an operation that was undone again, wholly or not at all. It runs no hook again. */
export function redo(workspace: Workspace, options: UndoOptions = {}): Promise<JournalEntry> {
  return withNotesFollowing(workspace, () =>
    withOperationLock(workspace.repository, async () => {
      if (!options.isDryRun) await recover(workspace.repository);
      return carryThrough(open(workspace, entryToRedo(workspace, options.id), options), 'redo', options);
    }),
  );
}

/** Undoes or redoes every step. If one fails, those that were taken are reversed. */
export async function takeWhole(journal: OpenEntry, direction: Direction, order?: number): Promise<void> {
  const { entry, repository } = journal;
  const earlier = { order: entry.order, state: entry.state };
  entry.remaining = direction === 'undo' ? entry.steps.length : 0;
  await journal.check(direction, journal.stepsDue(direction));
  Object.assign(entry, { order, state: direction === 'undo' ? 'undoing' : 'redoing' });
  try {
    await journal.proceed(direction);
  } catch (error) {
    journal.usersOf = async () => [];
    const isBack = await (direction === 'undo'
      ? putBackInForce(journal)
      : rollBack(journal).then((problem) => !problem)
    ).catch(() => undefined);
    if (isBack) {
      entry.order = earlier.order;
      journal.finish(earlier.state);
      throw error;
    }
    if (isBack === false) journal.finish('abandoned');
    warn(
      `The ${direction} of "${entry.title}" has stopped halfway. ${advice('undo')} tries to finish undoing it.${keptNote(repository, entry)}`,
    );
    throw error instanceof NewerWork ? new LwtError('refused', error.message) : error;
  }
  journal.finish(direction === 'undo' ? 'undone' : 'done');
}

export function notReversibleNote({ notReversible }: JournalEntry): string {
  return notReversible.length > 0 ? ` Not reversed: ${notReversible.join('; ')}.` : '';
}

/** What to tell the user when it has been undone. */
export function undoneNote({ repository }: Workspace, entry: JournalEntry): string {
  return `Undid "${entry.title}".${notReversibleNote(entry)}${trashedNote(repository, entry)}`;
}

async function carryThrough(
  journal: OpenEntry,
  direction: Direction,
  { isDryRun }: UndoOptions,
): Promise<JournalEntry> {
  const { entry, repository } = journal;
  requireWritableMetadata(repository.commonDir);
  const latest = readJournal(repository.commonDir).map(({ id, order }) => order ?? Number(id));
  try {
    if (isDryRun)
      await journal.check(direction, direction === 'undo' ? entry.steps.toReversed() : entry.steps);
    else await takeWhole(journal, direction, Math.max(Date.now(), ...latest.map((order) => order + 1)));
  } catch (error) {
    if (!(error instanceof NewerWork)) throw error;
    const message = `Cannot ${direction} "${entry.title}": ${error.message}`;
    if (error instanceof InUse)
      throw new InUse(error.reason, message, `Nothing was changed. ${advice('force-undo')}`);
    throw new LwtError('refused', message, {
      hint: `Nothing was changed. Put that right first. ${advice(`${direction}-another`)}`,
    });
  }
  return entry;
}

function open(workspace: Workspace, entry: JournalEntry, { isForced }: UndoOptions): OpenEntry {
  const journal = new OpenEntry(workspace.repository, entry);
  let facts: ReturnType<typeof readRemovalFacts> | undefined;
  if (!isForced)
    journal.usersOf = async (worktree) => {
      facts ??= reread(workspace).then((fresh) => readRemovalFacts(fresh));
      return (await facts).usersOf(worktree);
    };
  return journal;
}
