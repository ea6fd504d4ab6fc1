import { explainError } from '../../base/errors.ts';
import { shortHash } from '../../base/short-hash.ts';
import { warn } from '../../base/warnings.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { withLock } from '../../storage/lock.ts';
import type { AllMetadata, Metadata } from '../../storage/metadata.ts';
import { readMetadata, updateMetadata } from '../../storage/metadata.ts';
import { userStatePath } from '../../storage/record-file.ts';
import type { Workspace } from '../repository/workspace.ts';
import { noteFilesOf } from './note-files.ts';
import type { Note } from './note-format.ts';
import { hasNote, isBlank, NOTE_FIELDS } from './note-format.ts';

// lwt works on its own copy of each note. The hashes of the outside one, as last seen, tell which side has changed.

/** Takes in what has changed outside lwt. Resolves with whether anything had. A failure is a warning. */
export async function takeInSharedNotes(
  workspace: Workspace,
  worktrees = workspace.worktrees,
): Promise<boolean> {
  const { commonDir } = workspace.repository;
  try {
    const files = noteFilesOf(workspace);
    if (!files) return false;
    const notes = await files.read(worktrees);
    const mergeAll = (all: AllMetadata): boolean => {
      let hasChanged = false;
      for (const [position, worktree] of worktrees.entries()) {
        const theirs = notes[position];
        const next = theirs && merged(all[worktree.id] ?? {}, theirs, files.placeOf(worktree));
        if (next) all[worktree.id] = next;
        hasChanged ||= next !== undefined;
      }
      return hasChanged;
    };
    return mergeAll(readMetadata(commonDir)) && (await updateMetadata(commonDir, mergeAll));
  } catch (error) {
    warnOf('Notes could not be read', error);
    return false;
  }
}

/** Writes a worktree's note to `worktree_notes_path`, if that is set. `formerly` is the worktree before a rename. */
export async function shareNote(
  workspace: Workspace,
  worktree: Worktree,
  formerly?: Worktree,
): Promise<void> {
  const { commonDir } = workspace.repository;
  try {
    const files = noteFilesOf(workspace);
    if (!files?.write) return;
    await withLock(userStatePath('notes.lock'), async () => {
      await takeInSharedNotes(workspace, [worktree]);
      const own = readMetadata(commonDir)[worktree.id] ?? {};
      if (!hasNote(own) && !own.shared) return;
      await files.write?.(worktree, own);
      const place = files.placeOf(worktree);
      await updateMetadata(commonDir, (all) =>
        Object.assign(all, {
          [worktree.id]: { ...all[worktree.id], shared: { place, hashes: hashesOf(own) } },
        }),
      );
      if (formerly && files.placeOf(formerly) !== place) await files.write?.(formerly, {});
    });
  } catch (error) {
    warnOf('The note is kept in lwt alone', error);
  }
}

export function bothVersions(one: string, other: string): string {
  return `${one}\n\n## Saved elsewhere meanwhile\n\n${other}`;
}

/** Undefined when there is nothing new. Where both sides have changed a label the outside wins; of a text, both stay. */
function merged(own: Metadata, theirs: Note, place: string): Metadata | undefined {
  const seen = own.shared?.place === place ? own.shared.hashes : {};
  const [ours, hashes] = [hashesOf(own), hashesOf(theirs)];
  const changed = NOTE_FIELDS.filter((field) => hashes[field] !== seen[field]);
  if (changed.length === 0) return undefined;
  const next: Metadata = { ...own, ...Object.fromEntries(changed.map((field) => [field, theirs[field]])) };
  if (changed.includes('note') && own.note && ours.note !== seen.note && ours.note !== hashes.note)
    next.note = theirs.note ? bothVersions(own.note, theirs.note) : own.note;
  return { ...next, updatedAt: theirs.updatedAt ?? own.updatedAt, shared: { place, hashes } };
}

function hashesOf(note: Note): Record<string, string> {
  const filled = NOTE_FIELDS.filter((field) => !isBlank(note[field]));
  return Object.fromEntries(filled.map((field) => [field, shortHash(String(note[field]).trim())]));
}

function warnOf(what: string, error: unknown): void {
  const { message, hint } = explainError(error);
  warn(`${what}: ${message}. ${hint}`);
}
