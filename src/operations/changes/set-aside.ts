import { join } from 'node:path';
import { warn } from '../../base/warnings.ts';
import { checkOutInto, entriesInCommit, indexStateOf } from '../../git/index-entries.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { FilesStep } from '../../storage/journal-format.ts';
import { entryAt, fingerprint } from '../../system/files.ts';
import { fingerprintsOf, replaceFiles, sideFolder } from '../journal/files-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import type { Recorder } from '../journal/step-context.ts';

/** Puts files, given with their fingerprints, and index entries back to how the last commit has them. */
export async function resetFiles(
  journal: Recorder,
  worktree: Worktree,
  files: ReadonlyMap<string, string>,
  paths: string[] = [...files.keys()],
): Promise<FilesStep> {
  const entries = await entriesInCommit(worktree, worktree.head, paths);
  return replaceFiles(journal, worktree, {
    files,
    write: (folder) => checkOutInto(worktree, files.size > 0 ? entries : [], folder),
    index: { paths, state: indexStateOf(entries) },
  });
}

/**
 * Git merges only with nothing staged, and rebases only with nothing changed. So changes that are not in its way
 * wait in the trash while `work` runs. The stash is not used: that list is the user's.
 */
export async function withChangesSetAside<Result>(
  journal: OpenEntry,
  worktree: Worktree,
  which: 'staged' | 'all',
  work: () => Promise<Result>,
): Promise<Result> {
  const { files } = await readStatus(worktree.path);
  const paths = touchedPaths(
    files.filter(({ staged, unstaged }) =>
      which === 'all' ? unstaged !== '?' : staged !== '.' || unstaged === 'A',
    ),
  );
  if (paths.length === 0) return work();
  const step = await resetFiles(
    journal,
    worktree,
    fingerprintsOf(worktree.path, which === 'all' ? paths : []),
    paths,
  );
  const result = await work();
  leaveLateSaves(journal, worktree, step);
  await journal.takeBack([step]);
  return result;
}

/** A file that was saved again while its changes were away stays as it is now. The others can still come back. */
function leaveLateSaves(journal: OpenEntry, { path: root, label }: Worktree, step: FilesStep): void {
  for (const [position, path] of [...step.files.entries()].reverse()) {
    const now = fingerprint(root, path);
    if (now === step.after.fingerprints[position] || now === step.before.fingerprints[position]) continue;
    for (const list of [step.files, step.before.fingerprints, step.after.fingerprints])
      list.splice(position, 1);
    const kept = join(sideFolder(journal.repository, step, 'before'), path);
    if (!entryAt(kept)) continue;
    journal.keep(kept);
    warn(`Your earlier changes are in ${kept}, as ${path} in ${label} was saved again meanwhile.`);
  }
}
