import { branchRef } from '../../git/branches.ts';
import {
  checkOutInto,
  entriesInCommit,
  entryPath,
  indexStateOf,
  pathsBetween,
  readIndexState,
} from '../../git/index-entries.ts';
import type { InteractiveGit } from '../../git/interactive.ts';
import { withInteractiveGit } from '../../git/interactive.ts';
import { readRef } from '../../git/refs.ts';
import { runGit } from '../../git/run.ts';
import { removeTemporaryWorktree } from '../../git/temporary-worktree.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { fingerprintsOf, replaceFiles } from '../journal/files-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { moveRef } from '../journal/ref-steps.ts';
import { requireBranch } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { withTemporaryWorktree } from '../worktrees/checkouts.ts';
import { checkWayIsClear } from '../worktrees/way-is-clear.ts';
/**
 * Rebases a branch whose worktree has uncommitted changes. Git does it in a temporary worktree, so those files never
 * leave their place, where an agent may be saving them. Only the files that end up different are replaced.
 */
export async function rebaseAside(
  journal: OpenEntry,
  workspace: Workspace,
  worktree: Worktree,
  rebase: (git: InteractiveGit) => Promise<unknown>,
  ui: Ui,
): Promise<string> {
  const [branch, from] = [requireBranch(worktree), worktree.head ?? ''];
  const quietUi = { signal: ui.signal, terminal: ui.terminal };
  const to = await withTemporaryWorktree(
    journal,
    workspace,
    { start: from, isDetached: true },
    ui,
    async (temporary) => {
      // No other branch may be taken along, as the journal would not know of it.
      const attempt = (git: InteractiveGit): Promise<unknown> =>
        rebase((args, env) => git(['-c', 'rebase.updateRefs=false', ...args], env));
      await withInteractiveGit(temporary.path, quietUi, attempt, () =>
        runGit(temporary, ['rebase', '--abort'], { accept: 'any' }).then(() => undefined),
      );
      return (await readRef(temporary, 'HEAD')) ?? from;
    },
  ).finally(() => removeTemporaryWorktree(workspace.repository));
  await bringFilesTo(journal, worktree, from, to);
  await moveRef(
    journal,
    { ref: branchRef(branch), from, to, holder: worktree.id },
    `rebase (finish): ${branchRef(branch)}`,
  );
  return to;
}

async function bringFilesTo(journal: OpenEntry, worktree: Worktree, from: string, to: string): Promise<void> {
  const paths = await pathsBetween(worktree, from, to);
  if (paths.length === 0) return;
  // Taken before the check, so that a save after it is noticed.
  const shown = fingerprintsOf(worktree.path, paths);
  await checkWayIsClear(worktree, from, [to]);
  const [before, entries] = await Promise.all([
    readIndexState(worktree, paths),
    entriesInCommit(worktree, to, paths),
  ]);
  // A sparse checkout leaves some files out, and a submodule's are its own.
  const submodules = [...before.entries, ...entries]
    .filter((entry) => entry.startsWith('160000'))
    .map(entryPath);
  for (const path of [...before.skipped, ...submodules]) shown.delete(path);
  const skipped = entries.map(entryPath).filter((path) => before.skipped.includes(path));
  await replaceFiles(journal, worktree, {
    files: shown,
    write: (folder) =>
      checkOutInto(
        worktree,
        entries.filter((entry) => shown.has(entryPath(entry))),
        folder,
      ),
    index: { paths, state: { ...indexStateOf(entries), skipped } },
  });
}
