import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { countDivergence } from '../../git/ancestry.ts';
import { STARTING_OVER } from '../../git/reflog.ts';
import { resolveCommit } from '../../git/refs.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { resetFiles } from '../changes/set-aside.ts';
import { plainFilePaths } from '../create/carry-changes.ts';
import { fingerprintsOf } from '../journal/files-step.ts';
import type { GitPlan } from '../journal/git-step.ts';
import { letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { setBase } from '../stack/reparent.ts';
import { recordedBase } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { requireAtRest } from '../worktrees/way-is-clear.ts';

export interface ResetOptions {
  /** A branch, tag or commit, instead of the base. */
  to?: string;
  /** The changed files that may go to the trash, with their fingerprints; or whichever there are. */
  discards?: ReadonlyMap<string, string> | 'all';
}

export interface ResetPlan {
  name: string;
  commit: string;
  /** How many commits leave the branch. */
  dropped: number;
  /** Tracked files with changes, and their fingerprints. Untracked files stay. */
  changes: Map<string, string>;
}

export async function planReset(
  workspace: Workspace,
  worktree: Worktree,
  to: string | undefined,
  ui: Pick<Ui, 'notice'>,
): Promise<ResetPlan> {
  requireAtRest(worktree);
  const base = to === undefined ? await baseOf(workspace, worktree) : undefined;
  const commit = to === undefined ? base?.commit : await resolveCommit(worktree, to);
  if (!commit || !worktree.head)
    throw new LwtError(
      'not_found',
      to ? `No branch, tag or commit is named "${to}"` : `${worktree.label} has no base`,
      { hint: 'Name a commit to reset it to.' },
    );
  if (base?.name === worktree.branch)
    throw new LwtError('refused', `${worktree.label} has the default branch, which has no base`, {
      hint: 'Choose another worktree.',
    });
  const tracked = (await readStatus(worktree.path)).files.filter(({ unstaged }) => unstaged !== '?');
  const { ahead } = await countDivergence(workspace.repository, commit, worktree.head);
  return {
    name: to ?? base?.name ?? '',
    commit,
    dropped: ahead,
    changes: fingerprintsOf(worktree.path, plainFilePaths(worktree, tracked, ui)),
  };
}

/** Puts a worktree's branch and files back on its base. Undo brings back its commits and changes. */
export function resetWorktree(
  stale: Workspace,
  seen: Worktree,
  { to, discards }: ResetOptions,
  ui: Ui,
): Promise<ResetPlan> {
  return transact(stale, 'reset', `reset ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    if (worktree.head !== seen.head) throw new NewerWork(`${seen.label} has just been given a new commit`);
    const plan = await planReset(workspace, worktree, to, ui);
    const { commit, changes } = plan;
    const unseen = [...changes].filter(
      ([path, content]) => discards !== 'all' && discards?.get(path) !== content,
    );
    if (unseen.length > 0)
      throw new LwtError(
        'refused',
        `${worktree.label} has uncommitted changes (${firstFew(
          unseen.map(([path]) => path),
          5,
        )})`,
        { hint: advice('force-reset') },
      );
    if (changes.size > 0) await resetFiles(journal, worktree, changes);
    if (commit !== worktree.head)
      await moveBranchTo(journal, worktree, commit, to ? 'move' : STARTING_OVER, ui);
    if (!to && worktree.branch && recordedBase(workspace.repository.gitConfig, worktree.branch))
      await setBase(journal, worktree.branch, commit);
    return plan;
  });
}

export async function moveBranchTo(
  journal: OpenEntry,
  worktree: Worktree,
  commit: string,
  action: string,
  ui: Ui,
): Promise<void> {
  const run: GitPlan['run'] = (git) => git(['reset', '--quiet', '--keep', commit, '--']);
  await letGitWrite(
    journal,
    worktree,
    { action, what: `Resetting ${worktree.label}`, trees: [commit], targets: [commit], run },
    ui,
  );
}
