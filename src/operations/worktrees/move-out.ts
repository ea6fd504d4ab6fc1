import { LwtError } from '../../base/errors.ts';
import { readBranches } from '../../git/branches.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { claimFolder } from '../../storage/folder-claims.ts';
import { readMetadata, updateMetadata } from '../../storage/metadata.ts';
import { resetFiles } from '../changes/set-aside.ts';
import { plainFilePaths, putChanges } from '../create/carry-changes.ts';
import { checkOut } from '../create/check-out.ts';
import type { Created } from '../create/create.ts';
import { runPreCreateHooks } from '../create/create.ts';
import { planCreation } from '../create/plan-creation.ts';
import type { SetUpOptions } from '../create/set-up.ts';
import { approveSetUp, setUpNewWorktree } from '../create/set-up.ts';
import { worktreeHome } from '../create/worktree-home.ts';
import { fingerprintsOf } from '../journal/files-step.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { requireBranch } from '../remote/remote.ts';
import type { DefaultBranch } from '../repository/default-branch.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { switchTo } from './switch-branch.ts';
import { requireAtRest } from './way-is-clear.ts';

/** Whether promoting this worktree means moving its branch out: it is the main checkout, with no swap to take back. */
export function promotesOutward({ repository, worktrees }: Workspace, worktree: Worktree): boolean {
  const { swappedWith, swappedBranches } = readMetadata(repository.commonDir)[worktree.id] ?? {};
  const hasPartner = worktrees.some(({ id }) => id === swappedWith);
  return worktree.isMain && !(hasPartner && (swappedBranches?.includes(worktree.branch) ?? true));
}

/** Gives the main checkout's branch, with its uncommitted changes, a worktree of its own. The default branch takes its place. */
export async function moveBranchOut(
  stale: Workspace,
  seen: Worktree,
  options: SetUpOptions,
  ui: Ui,
): Promise<Created & { main: Worktree }> {
  const branch = requireBranch(seen);
  await branchToReturnTo(stale, seen);
  const setUp = await approveSetUp(stale, options, ui);
  await runPreCreateHooks(
    { ...stale, worktrees: stale.worktrees.map((each) => (each.isMain ? { ...each, branch: null } : each)) },
    { ...options, name: branch },
    ui,
  );
  await claimFolder(worktreeHome(stale), stale.repository.commonDir);
  const done = await transact(
    stale,
    'promote',
    `move ${branch} out to a worktree`,
    async (journal, workspace) => {
      const main = sameWorktree(workspace, seen);
      const base = await branchToReturnTo(workspace, main);
      const { files, conflicted } = await readStatus(main.path);
      if (main.branch !== branch || !main.head || conflicted > 0)
        throw new LwtError('refused', `${main.label} has conflicts, or has just changed its branch`, {
          hint: 'Look at it, then try again.',
        });
      const paths = plainFilePaths(main, files, ui);
      const taken =
        paths.length > 0 ? await resetFiles(journal, main, fingerprintsOf(main.path, paths)) : undefined;
      await switchTo(journal, main, base.ref, base.commit, ui);
      const switched = { ...main, branch: base.name, head: base.commit };
      const after = {
        ...workspace,
        worktrees: workspace.worktrees.map((each) => (each === main ? switched : each)),
      };
      const plan = planCreation(after, await readBranches(workspace.repository), { name: branch });
      const worktree = await checkOut(journal, after, plan, main.head, ui, async (made) =>
        taken ? [await putChanges(journal, taken, made)] : [],
      );
      await updateMetadata(workspace.repository.commonDir, (all) => delete all[worktree.id]);
      return { main: switched, worktree, operationId: journal.entry.id };
    },
  );
  return { ...done, setUpFailure: await setUpNewWorktree(stale, done.worktree, setUp, done.operationId, ui) };
}

async function branchToReturnTo(
  { repository, worktrees }: Workspace,
  main: Worktree,
): Promise<DefaultBranch> {
  requireAtRest(main);
  const base = findDefaultBranch(repository, await readBranches(repository));
  if (base?.name === main.branch)
    throw new LwtError('refused', `${main.label} is the main checkout already, and has the default branch`, {
      hint: 'Name the worktree whose branch should come here.',
    });
  if (!base?.ref.startsWith('refs/heads/'))
    throw new LwtError('not_found', 'There is no local default branch for the main checkout to return to', {
      hint: 'Check it out once first.',
    });
  const holder = holderOf(worktrees, base.name);
  if (holder)
    throw new LwtError('refused', `${base.name} is checked out in ${holder.label}`, {
      hint: `Promote ${holder.label} instead, which swaps the two.`,
    });
  return base;
}
