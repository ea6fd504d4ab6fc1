import { advice } from '../../base/advice.ts';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { requireOwnMarker } from '../../storage/journal-marker.ts';
import { requireWritableMetadata } from '../../storage/metadata.ts';
import { approveHooks, type HookOptions, type Hooks, runHooks } from '../commands/hooks.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { deleteBranch } from '../journal/ref-steps.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { trashWorktree } from '../journal/trash-step.ts';
import { isMerged } from '../repository/history-facts.ts';
import type { Workspace } from '../repository/workspace.ts';
import { handOverChildren } from '../stack/reparent.ts';
import type { Ui } from '../ui.ts';
import { purge } from '../undo/purge.ts';
import { prepareAftermath } from './aftermath.ts';
import { requireRemovable } from './obstacle.ts';
import {
  assessRisks,
  newRisk,
  type RemovalFacts,
  type RemovalRisks,
  readRemovalFacts,
  reasonToKeep,
} from './risks.ts';

export interface RemovalHooks {
  before: Hooks;
  after: Hooks;
}

export interface TerminateOptions extends HookOptions {
  /** Where they have been approved already. */
  approvedHooks?: RemovalHooks;
  /** Asked after the removal, about the sessions and processes that are left. Without it, they stay. */
  mayEnd?(running: string[]): Promise<boolean>;
  /** Asked when one of them has failed. Without it, the answer is no. */
  mayIgnoreFailure?(failure: LwtError): Promise<boolean>;
}

export interface RemoveOptions extends TerminateOptions {
  /** Despite what could be lost when the operation begins. */
  isForced?: boolean;
  /** What a person was shown, and agreed to lose. */
  shown?: readonly RemovalRisks[];
  /** Its commits are known to be in another branch, or about to be. */
  isIntegrated?: boolean;
  /** By default the branch goes only if it is merged, or lwt made it and it never moved. */
  branch?: 'keep' | 'delete';
  /** The ids of worktrees whose branch stays regardless. */
  keepsBranchOf?: readonly string[];
  purges?: boolean;
  refusesIfInUse?: boolean;
  /** How the journal names it. */
  kind?: string;
  title?: string;
  /** Runs in the same journal entry, before anything is removed. Resolves with the worktrees whose HEAD it has moved. */
  first?: (journal: OpenEntry, workspace: Workspace) => Promise<Worktree[] | undefined>;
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
 * Nothing waives the second check: work that the first did not see is not removed.
 */
export async function removeWorktrees(
  stale: Workspace,
  targets: readonly Worktree[],
  options: RemoveOptions,
  ui: Ui,
): Promise<Removed[]> {
  requireOwnMarker(stale.repository.commonDir);
  requireWritableMetadata(stale.repository.commonDir);
  const before = await readRemovalFacts(stale, targets);
  const agreed: RemovalRisks[] = [];
  for (const worktree of targets) agreed.push(await checkFirst(before, worktree, options, ui));
  const present = targets.filter(({ isMissing }) => !isMissing);
  const hooks =
    options.approvedHooks ??
    (await approveRemovalHooks(
      stale,
      { ...options, skipsHooks: options.skipsHooks || present.length === 0 },
      ui,
    ));
  await runTerminateHooks(stale, present, hooks.before, options, ui);
  const hasHooks = hooks.before.length > 0;
  const afterwards = await prepareAftermath(stale, agreed, hooks.after, options.mayEnd, ui);
  const kind = options.kind ?? 'delete';
  const title = options.title ?? `${kind} ${targets.map(({ label }) => label).join(', ')}`;
  const removed = await transact(stale, kind, title, async (journal, workspace) => {
    const facts = await readRemovalFacts(workspace);
    const checked: RemovalRisks[] = [];
    for (const earlier of agreed)
      checked.push(await checkAgain(facts, sameWorktree(workspace, earlier.worktree), earlier, hasHooks));
    const moved = await options.first?.(journal, workspace);
    const results: Removed[] = [];
    for (const risks of checked) {
      const worktree = moved?.find(({ id }) => id === risks.worktree.id) ?? risks.worktree;
      results.push(await removeOne(journal, facts, { ...risks, worktree }, options));
    }
    if (hasHooks) journal.entry.notReversible.push('whatever the terminate commands did');
    if (hooks.after.length > 0) journal.entry.notReversible.push('whatever the post-remove commands did');
    return results;
  });
  await afterwards();
  const spared = options.purges ? await purge(stale, [removed[0]?.operationId ?? '']) : [];
  for (const [, reason] of spared)
    throw new LwtError('refused', `It is in the trash, and was not deleted for good: ${reason}`, {
      hint: advice('undo-or-empty-trash'),
    });
  return removed;
}

/** The first check by itself, for work that is long and would be in vain. */
export async function requireAllRemovable(
  workspace: Workspace,
  targets: readonly Worktree[],
  ui: Ui,
): Promise<void> {
  const facts = await readRemovalFacts(workspace, targets);
  for (const worktree of targets)
    await checkFirst(facts, worktree, { isIntegrated: true }, { ...ui, notice: () => undefined });
}

async function checkFirst(
  facts: RemovalFacts,
  worktree: Worktree,
  { isForced, shown, isIntegrated, refusesIfInUse }: RemoveOptions,
  ui: Ui,
): Promise<RemovalRisks> {
  const seen = shown?.find((each) => each.worktree.id === worktree.id);
  if (seen) return checkAgain(facts, worktree, seen, false);
  requireRemovable(facts.workspace, worktree);
  const risks = await assessRisks(facts, worktree);
  const reason = isForced ? undefined : reasonToKeep(isIntegrated ? { ...risks, uniqueCommits: 0 } : risks);
  if (reason)
    throw new LwtError('refused', `${worktree.label} ${reason}`, {
      hint: isIntegrated || refusesIfInUse ? 'Deal with that first.' : advice('force-delete'),
    });
  const inUse = risks.users.length > 0 && `${worktree.label} is in use by ${firstFew(risks.users, 4)}.`;
  if (inUse && refusesIfInUse)
    throw new LwtError('refused', inUse, { hint: 'Nothing was removed. Look again.' });
  if (inUse) ui.notice(inUse);
  return risks;
}

async function checkAgain(
  facts: RemovalFacts,
  worktree: Worktree,
  agreed: RemovalRisks,
  hasHooks: boolean,
): Promise<RemovalRisks> {
  requireRemovable(facts.workspace, worktree);
  const risks = await assessRisks(facts, worktree);
  const news = newRisk(agreed, risks);
  if (!news) return { ...risks, isBranchDisposable: risks.isBranchDisposable && agreed.isBranchDisposable };
  const ifHook = hasHooks ? ' If a terminate command writes that file, have git ignore it.' : '';
  throw new LwtError('refused', `${worktree.label} ${news}`, {
    hint: `Nothing was removed. Look again.${ifHook}`,
  });
}

export async function approveRemovalHooks(
  workspace: Workspace,
  options: HookOptions,
  ui: Ui,
): Promise<RemovalHooks> {
  return {
    before: await approveHooks(workspace, 'terminate_commands', options, ui),
    after: await approveHooks(workspace, 'post_remove_commands', options, ui),
  };
}

async function runTerminateHooks(
  workspace: Workspace,
  present: readonly Worktree[],
  hooks: Hooks,
  options: RemoveOptions,
  ui: Ui,
): Promise<void> {
  for (const worktree of present) {
    await runHooks(workspace, worktree, hooks, ui, { kind: 'terminate_commands' }).catch(
      async (error: unknown) => {
        if (isCancelled(error)) throw error;
        const failure = explainError(error);
        if (await options.mayIgnoreFailure?.(failure))
          return ui.notice(`${failure.message}; going on regardless.`);
        throw new LwtError('failed', `${worktree.label} was not removed: ${failure.message}`, {
          details: failure.details,
          hint: advice('ignore-hook'),
        });
      },
    );
  }
}

async function removeOne(
  journal: OpenEntry,
  { workspace, base }: RemovalFacts,
  risks: RemovalRisks,
  options: RemoveOptions,
): Promise<Removed> {
  const { worktree, uniqueCommits } = risks;
  const { branch, head } = worktree;
  await trashWorktree(journal, worktree, risks.changes, (step) => journal.record(step));
  const isWanted = options.branch ? options.branch === 'delete' : risks.isBranchDisposable;
  const isNeeded =
    branch === base?.name ||
    options.keepsBranchOf?.includes(worktree.id) ||
    workspace.worktrees.some((other) => other.id !== worktree.id && branchOf(other) === branch);
  const isBranchDeleted = isWanted && !isNeeded && branch !== null && head !== null;
  if (branch)
    await handOverChildren(
      journal,
      branch,
      options.isIntegrated || (risks.integration !== undefined && isMerged(risks.integration)),
    );
  if (isBranchDeleted) await deleteBranch(journal, branch, head);
  return { worktree, isBranchDeleted, uniqueCommits, operationId: journal.entry.id };
}
