import { explainError, isCancelled, LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import { branchOf, type Worktree } from '../git/worktrees.ts';
import { requireOwnMarker } from '../storage/journal-marker.ts';
import { requireWritableMetadata } from '../storage/metadata.ts';
import type { Front } from './front.ts';
import { isMerged } from './history-facts.ts';
import { approveHooks, type HookOptions, type Hooks, runHooks } from './hooks.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import { deleteBranch } from './journal/ref-steps.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { trashWorktree } from './journal/trash-step.ts';
import { purge } from './purge.ts';
import { handOverChildren } from './reparent.ts';
import {
  assessStakes,
  newStake,
  reasonToKeep,
  requireRemovable,
  type Stakes,
  type Surroundings,
  surveySurroundings,
} from './stakes.ts';
import type { Workspace } from './workspace.ts';

export interface TerminateOptions extends HookOptions {
  /** The terminate commands, where they have been approved already. */
  approvedHooks?: Hooks;
  /** Asked when one of them has failed. Without it, the answer is no. */
  mayIgnoreFailure?(failure: LwtError): Promise<boolean>;
}

export interface RemoveOptions extends TerminateOptions {
  /** Despite what is at stake when the operation begins. */
  isForced?: boolean;
  /** What a person was shown, and agreed to lose. */
  shown?: readonly Stakes[];
  /** Its commits are known to be in another branch, or about to be. */
  isIntegrated?: boolean;
  /** By default the branch goes only if it is merged, or lwt made it and it never moved. */
  branch?: 'keep' | 'delete';
  purges?: boolean;
  sparesUsed?: boolean;
  /** How the journal names it. */
  kind?: string;
  /** Runs in the same journal entry, before anything is removed. Resolves with the worktree, if it has moved its HEAD. */
  first?: (journal: OpenEntry, workspace: Workspace) => Promise<Worktree | undefined>;
}

export interface Removed {
  worktree: Worktree;
  isBranchDeleted: boolean;
  /** Commits that only its branch has. */
  uniqueCommits: number;
  operationId: string;
}

/**
 * The one removal path: checks, hooks, checks again, then the trash. All of the worktrees go, or none.
 * Nothing waives the second check: what was not at stake at the first is not removed.
 */
export async function removeWorktrees(
  stale: Workspace,
  targets: readonly Worktree[],
  options: RemoveOptions,
  front: Front,
): Promise<Removed[]> {
  requireOwnMarker(stale.repository.commonDir);
  requireWritableMetadata(stale.repository.commonDir);
  const before = await surveySurroundings(stale, targets);
  const agreed: Stakes[] = [];
  for (const worktree of targets) agreed.push(await checkFirst(before, worktree, options, front));
  const hasHooks = await runTerminateHooks(stale, targets, options, front);
  const kind = options.kind ?? 'delete';
  const title = `${kind} ${targets.map(({ label }) => label).join(', ')}`;
  const removed = await transact(stale, kind, title, async (journal, workspace) => {
    const surroundings = await surveySurroundings(workspace);
    const checked: Stakes[] = [];
    for (const earlier of agreed)
      checked.push(
        await checkAgain(surroundings, sameWorktree(workspace, earlier.worktree), earlier, hasHooks),
      );
    const moved = await options.first?.(journal, workspace);
    const results: Removed[] = [];
    for (const stakes of checked) {
      const worktree = moved?.id === stakes.worktree.id ? moved : stakes.worktree;
      results.push(await removeOne(journal, surroundings, { ...stakes, worktree }, options));
    }
    if (hasHooks) journal.entry.lasting.push('whatever the terminate commands did');
    return results;
  });
  const spared = options.purges ? await purge(stale, [removed[0]?.operationId ?? '']) : [];
  for (const [, reason] of spared)
    throw new LwtError('refused', `It is in the trash, and was not deleted for good: ${reason}`, {
      hint: 'lwt undo brings it back, and lwt trash empty deletes it.',
    });
  return removed;
}

async function checkFirst(
  surroundings: Surroundings,
  worktree: Worktree,
  { isForced, shown, isIntegrated, sparesUsed }: RemoveOptions,
  front: Front,
): Promise<Stakes> {
  const seen = shown?.find((each) => each.worktree.id === worktree.id);
  if (seen) return checkAgain(surroundings, worktree, seen, false);
  requireRemovable(surroundings, worktree);
  const stakes = await assessStakes(surroundings, worktree);
  const reason = isForced ? undefined : reasonToKeep(isIntegrated ? { ...stakes, uniqueCommits: 0 } : stakes);
  if (reason)
    throw new LwtError('refused', `${worktree.label} ${reason}`, {
      hint:
        isIntegrated || sparesUsed ? 'Deal with that first.' : 'Pass --force to move it to the trash anyway.',
    });
  const inUse = stakes.users.length > 0 && `${worktree.label} is in use by ${firstFew(stakes.users, 4)}.`;
  if (inUse && sparesUsed) throw new LwtError('refused', inUse, { hint: 'Nothing was removed. Look again.' });
  if (inUse) front.notice(inUse);
  return stakes;
}

async function checkAgain(
  surroundings: Surroundings,
  worktree: Worktree,
  agreed: Stakes,
  hasHooks: boolean,
): Promise<Stakes> {
  requireRemovable(surroundings, worktree);
  const stakes = await assessStakes(surroundings, worktree);
  const news = newStake(agreed, stakes);
  if (!news) return { ...stakes, isBranchDisposable: stakes.isBranchDisposable && agreed.isBranchDisposable };
  const ifHook = hasHooks ? ' If a terminate command writes that file, have git ignore it.' : '';
  throw new LwtError('refused', `${worktree.label} ${news}`, {
    hint: `Nothing was removed. Look again.${ifHook}`,
  });
}

async function runTerminateHooks(
  workspace: Workspace,
  targets: readonly Worktree[],
  options: RemoveOptions,
  front: Front,
): Promise<boolean> {
  const present = targets.filter(({ isMissing }) => !isMissing);
  if (present.length === 0) return false;
  const hooks =
    options.approvedHooks ?? (await approveHooks(workspace, 'terminate_commands', options, front));
  for (const worktree of present) {
    await runHooks(workspace, worktree, hooks, front).catch(async (error: unknown) => {
      if (isCancelled(error)) throw error;
      const failure = explainError(error);
      if (await options.mayIgnoreFailure?.(failure))
        return front.notice(`${failure.message}; going on regardless.`);
      throw new LwtError('failed', `${worktree.label} was not removed: ${failure.message}`, {
        details: failure.details,
        hint: 'Fix the terminate command, or pass --force.',
      });
    });
  }
  return hooks.length > 0;
}

async function removeOne(
  journal: OpenEntry,
  { workspace, base }: Surroundings,
  stakes: Stakes,
  options: RemoveOptions,
): Promise<Removed> {
  const { worktree, uniqueCommits } = stakes;
  const { branch, head } = worktree;
  await trashWorktree(journal, worktree, stakes.changes, (step) => journal.record(step));
  const isWanted = options.branch ? options.branch === 'delete' : stakes.isBranchDisposable;
  const isNeeded =
    branch === base?.name ||
    workspace.worktrees.some((other) => other.id !== worktree.id && branchOf(other) === branch);
  const isBranchDeleted = isWanted && !isNeeded && branch !== null && head !== null;
  if (branch)
    await handOverChildren(
      journal,
      branch,
      options.isIntegrated || (stakes.integration !== undefined && isMerged(stakes.integration)),
    );
  if (isBranchDeleted) await deleteBranch(journal, branch, head);
  return { worktree, isBranchDeleted, uniqueCommits, operationId: journal.entry.id };
}
