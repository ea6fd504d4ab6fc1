import { chmodSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { isInside, nearestExistingFolder } from '../../base/paths.ts';
import { treePatch } from '../../git/diff.ts';
import { modesInTree } from '../../git/file-versions.ts';
import { pathsBetween } from '../../git/index-entries.ts';
import { linePatch, wholeHunks } from '../../git/line-patch.ts';
import { newLines, parsePatch } from '../../git/patch.ts';
import { withScratchObjects } from '../../git/scratch-objects.ts';
import { writeFilesFromTree, writePatchedFile } from '../../git/snapshot.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { Environment } from '../../system/environment.ts';
import { entryAt, holdsFile } from '../../system/files.ts';
import { fingerprintsOf, replaceFiles } from '../journal/files-step.ts';
import type { Recorder } from '../journal/step-context.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import { refuseWorkAt } from '../worktrees/way-is-clear.ts';
import { currentTree } from './diffs.ts';

export interface TakeRequest {
  /** Files or folders, from the worktree's root. */
  paths: readonly string[];
  /** For one file: only the changes that touch these lines of the source's version. */
  lines?: readonly [number, number][];
  /** Also where the target has uncommitted changes. */
  isForced?: boolean;
}

/** Gives `seen` the version that `source` has of some files, committed or not. Resolves with the files that changed. */
export function takeFiles(
  stale: Workspace,
  source: Worktree,
  seen: Worktree,
  { paths, lines, isForced }: TakeRequest,
): Promise<string[]> {
  if (source.id === seen.id)
    throw new LwtError('usage', `${seen.label} cannot take from itself`, { hint: 'Name another worktree.' });
  return transact(
    stale,
    'take',
    `take ${firstFew(paths)} from ${source.label} into ${seen.label}`,
    (journal, workspace) =>
      withScratchObjects(workspace.repository.commonDir, async (env) => {
        const worktree = sameWorktree(workspace, seen);
        const [own, theirs] = await Promise.all([
          currentTree(worktree, env),
          currentTree(sameWorktree(workspace, source), env),
        ]);
        const differing = await pathsBetween(worktree, own, theirs, { env });
        const covers = (wanted: string, path: string): boolean => wanted === '.' || isInside(wanted, path);
        const idle = paths.find((wanted) => !differing.some((path) => covers(wanted, path)));
        if (idle !== undefined)
          throw new LwtError('not_found', `${source.label} and ${worktree.label} do not differ in ${idle}`, {
            hint: 'Check the path. Ignored files are not taken.',
          });
        const files = fingerprintsOf(
          worktree.path,
          differing.filter((path) => paths.some((wanted) => covers(wanted, path))),
        );
        if (lines) {
          const [file, ...more] = parsePatch(
            await treePatch(worktree, own, theirs, [...files.keys()], { env, context: 0 }),
          );
          if (file?.change !== 'modified' || more.length > 0)
            throw new LwtError('usage', 'Lines can be taken only from one file that both worktrees have', {
              hint: 'Take it whole.',
            });
          const hunks = file.hunks.filter((hunk) =>
            lines.some(([first, last]) => first <= newLines(hunk)[1] && newLines(hunk)[0] <= last),
          );
          if (hunks.length === 0)
            throw new LwtError('not_found', `${file.path} does not differ in those lines`, {
              hint: `Count them as ${source.label} has the file.`,
            });
          await patchFile(
            journal,
            worktree,
            file.path,
            linePatch(file, wholeHunks(hunks), false),
            files.get(file.path) ?? '',
          );
          return [file.path];
        }
        for (const path of files.keys()) {
          const above = relative(worktree.path, nearestExistingFolder(dirname(join(worktree.path, path))));
          if (holdsFile(worktree.path, above) && !files.has(above))
            throw new LwtError(
              'refused',
              `${above} is a file in ${worktree.label}, and a folder in ${source.label}`,
              { hint: `Take ${above} whole.` },
            );
        }
        if (!isForced)
          await refuseWorkAt(
            worktree,
            [...files.keys()],
            new Set(touchedPaths((await readStatus(worktree.path)).files)),
          );
        return putFilesFromTree(journal, worktree, theirs, files, env);
      }),
  );
}

/** Replaces files, given with their fingerprints, by a tree's version. The index and submodules stay as they are. */
export async function putFilesFromTree(
  journal: Recorder,
  worktree: Worktree,
  tree: string,
  given: ReadonlyMap<string, string>,
  env: Environment,
): Promise<string[]> {
  const modes = await modesInTree(worktree, tree, { env });
  const files = new Map(
    [...given].filter(
      ([path]) => modes.get(path) !== '160000' && !entryAt(join(worktree.path, path, '.git')),
    ),
  );
  const present = [...files.keys()].filter((path) => modes.has(path));
  if (files.size > 0)
    await replaceFiles(journal, worktree, {
      files,
      write: (folder) => writeFilesFromTree(worktree, tree, present, folder, env),
    });
  return [...files.keys()];
}

/** `seen` is the file's fingerprint from before the patch is applied. */
export async function patchFile(
  journal: Recorder,
  worktree: Worktree,
  path: string,
  patch: Buffer,
  seen: string,
): Promise<void> {
  const write = async (folder: string): Promise<void> => {
    await withScratchObjects(journal.repository.commonDir, (env) =>
      writePatchedFile(worktree, path, patch, folder, env),
    );
    chmodSync(join(folder, path), statSync(join(worktree.path, path)).mode);
  };
  await replaceFiles(journal, worktree, { files: new Map([[path, seen]]), write });
}
