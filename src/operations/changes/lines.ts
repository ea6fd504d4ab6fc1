import { join } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { readPatch } from '../../git/diff.ts';
import { checkOutInto, readIndexState } from '../../git/index-entries.ts';
import type { LineChoice } from '../../git/line-patch.ts';
import { isWholeFile, linePatch } from '../../git/line-patch.ts';
import type { FilePatch } from '../../git/patch.ts';
import { parsePatch } from '../../git/patch.ts';
import { applyToIndex, stagePaths, unstagePaths } from '../../git/staging.ts';
import { touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { entryAt, fingerprint } from '../../system/files.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { replaceFiles } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import { patchFile, takeFiles } from './take.ts';

/** Stages the chosen lines, or unstages them if they are staged. A binary or special file has no lines, and goes whole. */
export async function toggleLines(worktree: Worktree, file: FilePatch, choice: LineChoice): Promise<void> {
  requireNoConflict(file);
  const isStaged = file.side === 'staged';
  if (goesWhole(file, choice)) await (isStaged ? unstagePaths : stagePaths)(worktree, touchedPaths([file]));
  else await applyToIndex(worktree, linePatch(file, choice, isStaged));
}

/** Takes unstaged lines out of a file. What is staged stays, and so does whatever has been saved elsewhere in the file since. */
export function discardLines(
  stale: Workspace,
  seen: Worktree,
  file: FilePatch,
  choice: LineChoice,
): Promise<unknown> {
  const { path } = file;
  requireDiscardable(file, choice);
  return transact(
    stale,
    'discard',
    `discard lines of ${path} in ${seen.label}`,
    async (journal, workspace) => {
      const worktree = sameWorktree(workspace, seen);
      const shown = fingerprint(worktree.path, path);
      if (goesWhole(file, choice) && !(await isAsShown(worktree, file)))
        throw new NewerWork(`${path} has changed since it was shown`, 'Nothing was changed. Look again.');
      if (!goesWhole(file, choice))
        return patchFile(journal, worktree, path, linePatch(file, choice, true), shown);
      const write = async (folder: string): Promise<void> => {
        if (file.change !== 'added')
          await checkOutInto(worktree, (await readIndexState(worktree, [path])).entries, folder);
      };
      await replaceFiles(journal, worktree, { files: new Map([[path, shown]]), write });
    },
  );
}

/** In a comparison of another worktree with `seen`, gives `seen` the other's side of the chosen lines, or of the file. */
export function takeLines(
  stale: Workspace,
  source: Worktree,
  seen: Worktree,
  file: FilePatch,
  choice: LineChoice | undefined,
): Promise<unknown> {
  if (!choice || goesWhole(file, choice) || file.change === 'deleted')
    return takeFiles(stale, source, seen, { paths: touchedPaths([file]), isForced: true });
  return transact(
    stale,
    'take',
    `take lines of ${file.path} from ${source.label} into ${seen.label}`,
    (journal, workspace) =>
      patchFile(
        journal,
        sameWorktree(workspace, seen),
        file.path,
        linePatch(file, choice, true),
        fingerprint(seen.path, file.path),
      ),
  );
}

export function requireDiscardable(file: FilePatch, choice: LineChoice): void {
  requireNoConflict(file);
  if (file.side === 'staged')
    throw new LwtError('refused', 'Those lines are staged', { hint: 'Unstage them first.' });
  if (file.newMode === '160000' || (file.change === 'deleted' && !isWholeFile(file, choice)))
    throw new LwtError('refused', `The changes of ${file.path} cannot be discarded in parts`, {
      hint: 'Discard them in the status pane.',
    });
}

async function isAsShown(worktree: Worktree, { path, newId, change }: FilePatch): Promise<boolean> {
  if (change === 'deleted') return !entryAt(join(worktree.path, path));
  const args =
    change === 'added' ? ['diff', '--no-index', '--', '/dev/null', `./${path}`] : ['diff-files', '--', path];
  return parsePatch(await readPatch(worktree, args, { hasFullIds: true })).at(-1)?.newId === newId;
}

function goesWhole(file: FilePatch, choice: LineChoice): boolean {
  const isText = /^100/.test(file.newMode ?? file.oldMode ?? '100') && file.hunks.length > 0;
  return !isText || ((file.change === 'added' || file.change === 'deleted') && isWholeFile(file, choice));
}

function requireNoConflict({ side, path }: FilePatch): void {
  if (side === 'conflicted')
    throw new LwtError('refused', `${path} has conflicts`, { hint: 'Settle them first.' });
}
