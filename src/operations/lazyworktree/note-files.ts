import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { isInside, realPath } from '../../base/paths.ts';
import { configText } from '../../config/text-file.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import { isRecord } from '../../storage/stored-file.ts';
import { entryAt } from '../../system/files.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { expandSetting, worktreesRoot } from '../repository/worktrees-root.ts';
import { existingLazyWorktreeFolder, readJsonObject, repositoryKey } from './its-files.ts';
import type { Note } from './note-format.ts';
import { fromStoredNote, hasNote, markdownNote, parseMarkdownNote, toStoredNote } from './note-format.ts';

/** Notes outside lwt, in one of LazyWorktree's three layouts. */
export interface NoteFiles {
  /** Tells apart one note's places over time, as it moves when its worktree is renamed. */
  placeOf(worktree: Worktree): string;
  /** Undefined where nothing can be said, as when a synced folder is not there just now. */
  read(worktrees: readonly Worktree[]): Promise<(Note | undefined)[]>;
  /** Absent for LazyWorktree's own file, which is never changed. */
  write?(worktree: Worktree, note: Note): Promise<void>;
}

export function noteFilesOf(workspace: Workspace): NoteFiles | undefined {
  const { worktree_notes_path: template, worktree_note_type: type } = workspace.config.settings;
  if (template.trim() === '') {
    const folder = existingLazyWorktreeFolder(workspace);
    return folder ? ownFile(join(folder, '.worktree-notes.json')) : undefined;
  }
  const key = repositoryKey(workspace);
  const [, owner = '', name = key] = /^([^/]+)\/(.+)$/.exec(key) ?? [];
  const pathFor = (worktreeName: string): string => {
    const path = expandSetting('worktree_notes_path', template.trim(), {
      REPO_NAME: key,
      REPO_OWNER: owner,
      REPO_REPONAME: name,
      WORKTREE_NAME: worktreeName,
      LWT_REPO_PATH: workspace.repository.root,
      MAIN_WORKTREE_PATH: mainPath(workspace),
    });
    return isAbsolute(path) ? realPath(path) : resolve(mainPath(workspace), path);
  };
  if (type === 'onejson') return oneFile(pathFor(''), key, worktreesRoot(workspace));
  if (pathFor('a') !== pathFor('b')) return fileEach(pathFor);
  throw new LwtError('config', 'worktree_notes_path has no $WORKTREE_NAME', {
    hint: 'With worktree_note_type splitted, add it to the path.',
  });
}

function ownFile(path: string): NoteFiles {
  return {
    placeOf: (worktree) => worktree.path,
    async read(worktrees) {
      const notes = new Map(
        Object.entries(readJsonObject(path)).map(([each, note]) => [realPath(each), note]),
      );
      // LazyWorktree deletes this file when it moves the notes elsewhere, so a missing note was not cleared.
      return worktrees.map((worktree) =>
        notes.has(worktree.path) ? fromStoredNote(notes.get(worktree.path)) : undefined,
      );
    },
  };
}

function oneFile(path: string, key: string, root: string): NoteFiles {
  const entryOf = (worktree: Worktree): string => {
    const folder = [join(root, key), root].find(
      (each) => each !== worktree.path && isInside(each, worktree.path),
    );
    const inner = folder ? relative(folder, worktree.path) : worktree.name;
    // lwt's own folder for the repository stands where LazyWorktree's would.
    return inner.replace(`${key.replaceAll('/', '-')}/`, '');
  };
  const notesIn = (all: Record<string, unknown>): Record<string, unknown> =>
    isRecord(all[key]) ? all[key] : {};
  return {
    placeOf: (worktree) => `${path} ${key} ${entryOf(worktree)}`,
    async read(worktrees) {
      if (!entryAt(path)?.size) return [];
      const notes = notesIn(readJsonObject(path));
      return worktrees.map((worktree) => fromStoredNote(notes[entryOf(worktree)] ?? notes[worktree.path]));
    },
    async write(worktree, note) {
      const all = readJsonObject(path);
      const { [worktree.path]: _older, [entryOf(worktree)]: earlier, ...others } = notesIn(all);
      const own = hasNote(note) && {
        [entryOf(worktree)]: { ...(isRecord(earlier) && earlier), ...toStoredNote(note) },
      };
      save(path, `${JSON.stringify({ ...all, [key]: { ...others, ...own } }, null, 2)}\n`);
    },
  };
}

function fileEach(pathFor: (name: string) => string): NoteFiles {
  const textOf = ({ name }: Worktree): string =>
    existsSync(pathFor(name)) ? configText(readFileSync(pathFor(name))) : '';
  return {
    placeOf: ({ name }) => pathFor(name),
    read: (worktrees) =>
      Promise.all(
        worktrees.map(async (worktree) =>
          existsSync(dirname(pathFor(worktree.name)))
            ? (await parseMarkdownNote(textOf(worktree))).note
            : undefined,
        ),
      ),
    async write(worktree, note) {
      const text = await markdownNote(note, textOf(worktree));
      if (text) save(pathFor(worktree.name), text);
      else rmSync(pathFor(worktree.name), { force: true });
    },
  };
}

function save(path: string, text: string): void {
  writeAtomically(path, text, entryAt(path)?.mode);
}
