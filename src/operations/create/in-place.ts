import { branchRef, readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { switchTo } from '../worktrees/switch-branch.ts';
import { makeBranch, startingPoint } from './check-out.ts';
import type { CreateRequest } from './create.ts';
import { planCreation } from './plan-creation.ts';

/** Makes the branch that `createWorktree` would, and switches an existing worktree to it. Resolves with that worktree. */
export function checkOutInPlace(
  stale: Workspace,
  seen: Worktree,
  request: CreateRequest,
  ui: Ui,
): Promise<Worktree> {
  return transact(
    stale,
    'switch',
    `switch ${seen.label} to ${request.branch ?? request.name}`,
    async (journal, workspace) => {
      const worktree = sameWorktree(workspace, seen);
      const branches = await readBranches(workspace.repository);
      const plan = planCreation(workspace, branches, request);
      const start =
        plan.existing ??
        plan.tracks?.branch ??
        (await startingPoint(workspace, branches, { ...request, origin: worktree }));
      await makeBranch(journal, workspace, plan, start, request);
      await switchTo(
        journal,
        worktree,
        plan.branch ? branchRef(plan.branch) : start.commit,
        start.commit,
        ui,
      );
      return { ...worktree, branch: plan.branch, head: start.commit };
    },
  );
}
