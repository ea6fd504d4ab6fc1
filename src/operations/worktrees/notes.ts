import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { type Metadata, updateMetadata } from '../../storage/metadata.ts';
import { NOTE_FIELDS } from '../lazyworktree/note-format.ts';
import { bothVersions, shareNote, takeInSharedNotes } from '../lazyworktree/shared-notes.ts';
import type { Workspace } from '../repository/workspace.ts';

export interface NoteTask {
  /** Counted from 0. */
  line: number;
  text: string;
  isDone: boolean;
}

/** Every start reads all notes. */
const LARGEST_NOTE = 1_000_000;

const CHECKBOX = /^(\s*(?:[-*+]|\d+[.)])\s+\[)([ xX])\]\s+(.*)$/;

/** Sets these fields alone, on what is stored now, so processes that edit other things lose nothing. */
export function annotate(workspace: Workspace, worktree: Worktree, change: Metadata): Promise<void> {
  return editMetadata(workspace, worktree, () => change);
}

async function editMetadata(
  workspace: Workspace,
  worktree: Worktree,
  edit: (stored: Metadata) => Metadata,
): Promise<void> {
  await takeInSharedNotes(workspace, [worktree]);
  const touchesNote = await updateMetadata(workspace.repository.commonDir, (all) => {
    const change = edit(all[worktree.id] ?? {});
    const touches = NOTE_FIELDS.some((field) => field in change);
    all[worktree.id] = {
      ...all[worktree.id],
      ...change,
      ...(touches && { updatedAt: Math.floor(Date.now() / 1000) }),
    };
    return touches;
  });
  if (touchesNote) await shareNote(workspace, worktree);
}

/** `original` is the text that the edit began from. If the note has changed since, both versions are kept. */
export async function saveNote(
  workspace: Workspace,
  worktree: Worktree,
  text: string,
  original?: string,
): Promise<{ hadConflict: boolean }> {
  // What was written in an editor exists nowhere else, and is kept whatever its size.
  if (original === undefined) requireNoteSize(text.length);
  const edited = text.trimEnd();
  let hadConflict = false;
  await editMetadata(workspace, worktree, ({ note: stored = '' }) => {
    hadConflict = original !== undefined && stored !== original && stored !== edited && stored !== '';
    return { note: (hadConflict ? bothVersions(edited, stored) : edited) || undefined };
  });
  return { hadConflict };
}

export function requireNoteSize(size: number): void {
  if (size > LARGEST_NOTE)
    throw new LwtError('usage', 'A note can hold 1 MB at most', {
      hint: 'Keep it in a file, and name that.',
    });
}

export function tasksIn(note: string): NoteTask[] {
  let isInCode = false;
  return note.split('\n').flatMap((source, line) => {
    if (/^\s*(```|~~~)/.test(source)) isInCode = !isInCode;
    const match = isInCode ? null : CHECKBOX.exec(source.trimEnd());
    return match ? { line, text: match[3] ?? '', isDone: match[2] !== ' ' } : [];
  });
}

/** Finds the task again by its text, as the note may have been edited since it was listed. */
export async function setTaskDone(
  workspace: Workspace,
  worktree: Worktree,
  task: NoteTask,
  isDone: boolean,
): Promise<void> {
  await editMetadata(workspace, worktree, ({ note = '' }) => {
    const namesakes = tasksIn(note).filter(({ text }) => text === task.text);
    const found = namesakes.find(({ line }) => line === task.line) ?? namesakes[0];
    const lines = note
      .split('\n')
      .map((source, line) =>
        line === found?.line ? source.replace(/\[[ xX]\]/, isDone ? '[x]' : '[ ]') : source,
      );
    return found ? { note: lines.join('\n') } : {};
  });
}

export function addNoteTask(workspace: Workspace, worktree: Worktree, text: string): Promise<void> {
  return editMetadata(workspace, worktree, ({ note }) => ({
    note: `${note ? `${note}\n` : ''}- [ ] ${text.trim()}`,
  }));
}

export function parseTags(typed: string): string[] {
  return [
    ...new Set(
      typed
        .split(/[\s,]+/)
        .map((tag) => tag.replace(/^#/, ''))
        .filter(Boolean),
    ),
  ];
}
