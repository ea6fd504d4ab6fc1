import { explainError, isCancelled, LwtError } from '../base/errors.ts';
import { branchOf, type Worktree } from '../git/worktrees.ts';
import type { Front } from './front.ts';
import { isMerged } from './history-facts.ts';
import { approveHooks, type HookOptions, runHooks } from './hooks.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import { deleteBranch } from './journal/ref-steps.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { trashWorktree } from './journal/trash-step.ts';
import { handOverChildren } from './reparent.ts';
import {
  assessStakes,
  reasonToKeep,
  requireRemovable,
  type Stakes,
  type Surroundings,
  surveySurroundings,
} from './stakes.ts';
import { purge } from './trash.ts';
import { mainPath, type Workspace } from './workspace.ts';

export interface RemoveOptions extends HookOptions {
  /** Despite uncommitted changes and commits that exist nowhere else. */
  acceptsLoss?: boolean;
  /** Its commits are known to be in another branch, or about to be. */
  isIntegrated?: boolean;
  ignoresHookFailure?: boolean;
  /** By default the branch goes only if it is merged, or lwt made it and it never moved. */
  branch?: 'keep' | 'delete';
  purges?: boolean;
  /** How the journal names it. */
  kind?: string;
  /** Runs in the same journal entry, before anything is removed. */
  first?: (journal: OpenEntry, workspace: Workspace) => Promise<void>;
}

export interface Removed {
  worktree: Worktree;
  isBranchDeleted: boolean;
  /** Commits that only its branch has. */
  uniqueCommits: number;
}

export class HookFailure extends LwtError {}

/** The one removal path: checks, hooks, checks again, then the trash. All of the worktrees go, or none. */
export async function removeWorktrees(
  stale: Workspace,
  targets: readonly Worktree[],
  options: RemoveOptions,
  front: Front,
): Promise<Removed[]> {
  const before = await surveySurroundings(stale);
  for (const worktree of targets) {
    const { users } = await check(before, worktree, options);
    if (users.length > 0) front.notice(`${worktree.label} is in use by ${users.slice(0, 4).join(', ')}.`);
  }
  const hasHooks = await runTerminateHooks(stale, targets, options, front);
  const kind = options.kind ?? 'delete';
  const title = `${kind} ${targets.map(({ label }) => label).join(', ')}`;
  const { removed, entryId } = await transact(stale, kind, title, async (journal, workspace) => {
    await options.first?.(journal, workspace);
    const surroundings = await surveySurroundings(workspace);
    const results: Removed[] = [];
    for (const seen of targets) {
      const worktree = sameWorktree(workspace, seen);
      if (worktree.head !== seen.head && !options.ignoresHookFailure) {
        throw new LwtError('refused', `${seen.label} has just been given a new commit`, {
          hint: 'Nothing was removed. Look again.',
        });
      }
      // What a hook left behind goes to the trash with the rest; it was the user's files that were checked.
      const stakes = await check(surroundings, worktree, {
        ...options,
        acceptsLoss: options.acceptsLoss || hasHooks,
      });
      results.push(await removeOne(journal, surroundings, stakes, options));
    }
    if (hasHooks) journal.entry.lasting.push('whatever the terminate commands did');
    return { removed: results, entryId: journal.entry.id };
  });
  if (options.purges) await purge(stale, [entryId]);
  return removed;
}

async function check(
  surroundings: Surroundings,
  worktree: Worktree,
  { acceptsLoss, isIntegrated }: RemoveOptions,
): Promise<Stakes> {
  requireRemovable(surroundings, worktree);
  const stakes = await assessStakes(surroundings, worktree);
  const reason = acceptsLoss
    ? undefined
    : reasonToKeep(isIntegrated ? { ...stakes, uniqueCommits: 0 } : stakes);
  if (reason)
    throw new LwtError('refused', `${worktree.label} ${reason}`, {
      hint: isIntegrated ? 'Deal with that first.' : 'Pass --force to move it to the trash anyway.',
    });
  return stakes;
}

async function runTerminateHooks(
  workspace: Workspace,
  targets: readonly Worktree[],
  options: RemoveOptions,
  front: Front,
): Promise<boolean> {
  const present = targets.filter(({ isMissing }) => !isMissing);
  const hooks = present.length > 0 ? await approveHooks(workspace, 'terminate_commands', options, front) : [];
  for (const worktree of present) {
    await runHooks(workspace, worktree, hooks, front).catch((error: unknown) => {
      if (isCancelled(error)) throw error;
      const { message, details } = explainError(error);
      if (options.ignoresHookFailure) return front.notice(`${message}; going on regardless.`);
      throw new HookFailure('failed', `${worktree.label} was not removed: ${message}`, {
        details,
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
  await trashWorktree(journal, worktree, mainPath(workspace), (step) => journal.record(step));
  const isWanted = options.branch ? options.branch === 'delete' : stakes.isBranchDisposable;
  const isNeeded =
    branch === base?.name ||
    workspace.worktrees.some((other) => other !== worktree && branchOf(other) === branch);
  const isBranchDeleted = isWanted && !isNeeded && branch !== null && head !== null;
  if (branch)
    await handOverChildren(
      journal,
      branch,
      options.isIntegrated || (stakes.integration !== undefined && isMerged(stakes.integration)),
    );
  if (isBranchDeleted) await deleteBranch(journal, branch, head);
  return { worktree, isBranchDeleted, uniqueCommits };
}
