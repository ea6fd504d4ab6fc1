import { explainError, LwtError } from '../../base/errors.ts';
import { shortHash } from '../../base/short-hash.ts';
import { warn } from '../../base/warnings.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import { withLock } from '../../storage/lock.ts';
import type { AllMetadata, Metadata } from '../../storage/metadata.ts';
import { readMetadata, updateMetadata } from '../../storage/metadata.ts';
import { userStatePath } from '../../storage/record-file.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { NoteFiles } from './note-files.ts';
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
        const next =
          theirs &&
          ownsPlace(workspace, files, all, worktree) &&
          merged(all[worktree.id] ?? {}, theirs, files.placeOf(worktree));
        if (next) all[worktree.id] = next;
        hasChanged ||= Boolean(next);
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
      const wasItsOwn =
        formerly && readMetadata(commonDir)[worktree.id]?.shared?.place === files.placeOf(formerly);
      await takeInSharedNotes(workspace, [worktree]);
      const stored = readMetadata(commonDir);
      const own = stored[worktree.id] ?? {};
      if (!hasNote(own) && !own.shared) return;

      if (!ownsPlace(workspace, files, stored, worktree))
        throw new LwtError('refused', `another worktree's folder is also named ${worktree.name}`, {
          hint: 'Rename one of them.',
        });
      await files.write?.(worktree, own);
      const place = files.placeOf(worktree);
      await updateMetadata(commonDir, (all) =>
        Object.assign(all, {
          [worktree.id]: { ...all[worktree.id], shared: { place, hashes: hashesOf(own) } },
        }),
      );
      if (wasItsOwn && files.placeOf(formerly) !== place) await files.write?.(formerly, {});
    });
  } catch (error) {
    warnOf('The note is kept in lwt alone', error);
  }
}

/** Runs a change that may move worktrees. Their notes outside lwt, which go by name, then move too. */
export async function withNotesFollowing<Result>(
  before: Workspace,
  change: () => Promise<Result>,
): Promise<Result> {
  if (!before.config.settings.worktree_notes_path) return change();
  await takeInSharedNotes(before);
  const result = await change();
  const after = { ...before, worktrees: await listWorktrees(before.repository) };
  for (const worktree of after.worktrees) {
    const formerly = before.worktrees.find(({ id, path }) => id === worktree.id && path !== worktree.path);
    if (formerly) await shareNote(after, worktree, formerly);
  }
  return result;
}

/** Folders of the same name have the same place. It stays with the one that had it first. */
function ownsPlace(
  { worktrees }: Workspace,
  files: NoteFiles,
  all: AllMetadata,
  worktree: Worktree,
): boolean {
  const place = files.placeOf(worktree);
  const namesakes = [...worktrees, worktree].filter(
    (each) => each.name === worktree.name && files.placeOf(each) === place,
  );
  return (namesakes.find(({ id }) => all[id]?.shared?.place === place) ?? namesakes[0])?.id === worktree.id;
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
