import { LwtError } from '../../base/errors.ts';
import { pollFor } from '../../base/pause.ts';
import type { Forge } from '../../forge/forge.ts';
import { isSameCommit } from '../../forge/forge.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { branchRef } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { reread, sameWorktree } from '../journal/transaction.ts';
import { fetchTip, pushEach, requireBranch } from '../remote/remote.ts';
import { approveRemovalHooks } from '../remove/remove.ts';
import { lastingBranches } from '../repository/lasting-branches.ts';
import type { Workspace } from '../repository/workspace.ts';
import { staleInheritance } from '../stack/inheritance.ts';
import { stackMembers } from '../stack/members.ts';
import { ancestorsOf } from '../stack/stack.ts';
import { syncBranches } from '../stack/sync.ts';
import type { Ui } from '../ui.ts';
import type { MergedPull, MergePullOptions } from './merge-pull.ts';
import { mergePull, requireMergeable } from './merge-pull.ts';
import { requirePull } from './pull-requests.ts';

const PUSH_PATIENCE_MS = 60_000;

/**
 * Merges every pull request of a stack, parents first. Each child is put on the new base and pushed before its turn.
 * `onMerged` hears of each, as a failure further up leaves them merged.
 */
export async function mergeStack(
  stale: Workspace,
  forge: Forge,
  worktree: Worktree,
  options: MergePullOptions,
  ui: Ui,
  onMerged: (merged: MergedPull) => void,
): Promise<MergedPull[]> {
  const members = await stackMembers(stale, worktree);
  const isLasting = await lastingBranches(stale);
  for (const member of members) {
    const { baseBranch } = await requireMergeable(stale, forge, member, options);
    const isParent = ancestorsOf(stale.repository.gitConfig, requireBranch(member)).includes(baseBranch);
    if (isParent && !isLasting(baseBranch) && !members.some(({ branch }) => branch === baseBranch))
      throw new LwtError('refused', `${member.label} is stacked on ${baseBranch}, which has no worktree`, {
        hint: `Create one for it. If it is merged already, sync and ship ${member.label} instead.`,
      });
  }
  const approvedHooks =
    options.approvedHooks ??
    (options.keepsWorktree ? undefined : await approveRemovalHooks(stale, options, ui));
  const merged: MergedPull[] = [];
  for (const member of members) {
    let workspace = await reread(stale);
    if (sameWorktree(workspace, member).head !== member.head)
      throw new NewerWork(`${member.label} has just been given a new commit`);
    if (merged.length > 0) workspace = await catchUp(workspace, forge, member, ui);
    const result = await mergePull(
      workspace,
      forge,
      sameWorktree(workspace, member),
      { ...options, base: merged.length === 0 ? options.base : undefined, approvedHooks },
      ui,
    );
    merged.push(result);
    onMerged(result);
  }
  return merged;
}

/** After a squash or a rebase, the child still has its parent's old commits, which would conflict or land twice. */
async function catchUp(before: Workspace, forge: Forge, child: Worktree, ui: Ui): Promise<Workspace> {
  const pull = await requirePull(before, forge, child);
  const tip = await fetchTip(before, forge.project.remote, branchRef(pull.baseBranch), ui);
  if (
    pull.state === 'merged' ||
    !(await staleInheritance(before, requireBranch(child), child.head ?? '', tip))
  )
    return before;
  const [result] = (
    await syncBranches(before, () => [requireBranch(child)], ui, {
      method: 'rebase',
      takesPushed: false,
      title: child.label,
    })
  ).filter(({ branch }) => branch === child.branch);
  const workspace = await reread(before);
  const synced = sameWorktree(workspace, child);
  if (!(await isAncestor(synced, tip, synced.head ?? '')))
    throw new LwtError(
      'refused',
      `${child.label} could not be put on ${pull.baseBranch}${result?.outcome === 'skipped' ? `: ${result.detail}` : ''}`,
      { hint: 'Sync and push it, then merge the rest of the stack.' },
    );
  await pushEach(workspace, [synced], ui);
  await pollFor(
    async () => isSameCommit((await forge.pullRequest(pull.number)).headCommit, synced.head) || undefined,
    ui.signal,
    PUSH_PATIENCE_MS,
  );
  return workspace;
}
