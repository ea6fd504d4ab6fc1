import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { type Metadata, updateMetadata } from '../../storage/metadata.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';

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
export async function annotate(
  { repository }: OpenedRepository,
  { id }: Worktree,
  change: Metadata,
): Promise<void> {
  await updateMetadata(repository.commonDir, (all) =>
    Object.assign(all, { [id]: { ...all[id], ...change } }),
  );
}

/** `original` is the text that the edit began from. If the note has changed since, both versions are kept. */
export function saveNote(
  { repository }: OpenedRepository,
  { id }: Worktree,
  text: string,
  original?: string,
): Promise<{ hadConflict: boolean }> {
  // What was written in an editor exists nowhere else, and is kept whatever its size.
  if (original === undefined) requireNoteSize(text.length);
  return updateMetadata(repository.commonDir, (all) => {
    const stored = all[id]?.note ?? '';
    const edited = text.trimEnd();
    const hadConflict = original !== undefined && stored !== original && stored !== edited && stored !== '';
    all[id] = {
      ...all[id],
      note: (hadConflict ? `${edited}\n\n## Saved elsewhere meanwhile\n\n${stored}` : edited) || undefined,
    };
    return { hadConflict };
  });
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
  { repository }: OpenedRepository,
  { id }: Worktree,
  task: NoteTask,
  isDone: boolean,
): Promise<void> {
  await updateMetadata(repository.commonDir, (all) => {
    const note = all[id]?.note ?? '';
    const namesakes = tasksIn(note).filter(({ text }) => text === task.text);
    const found = namesakes.find(({ line }) => line === task.line) ?? namesakes[0];
    const lines = note
      .split('\n')
      .map((source, line) =>
        line === found?.line ? source.replace(/\[[ xX]\]/, isDone ? '[x]' : '[ ]') : source,
      );
    if (found) all[id] = { ...all[id], note: lines.join('\n') };
  });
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
