import { basename } from 'node:path';
import { explainError, isCancelled, LwtError } from '../../base/errors.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { remoteNames } from '../../git/config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { claimFolder } from '../../storage/folder-claims.ts';
import { type Metadata, requireWritableMetadata, updateMetadata } from '../../storage/metadata.ts';
import { approveHooks, runHooks } from '../commands/hooks.ts';
import { namingVariables, sourceVariables } from '../commands/variables.ts';
import { ISSUE_KEY, moveIssueOn } from '../issues/issues.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { trashWorktree } from '../journal/trash-step.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { annotate } from '../worktrees/notes.ts';
import { fetchBranchesNamed } from './ask-remotes.ts';
import { carryChanges } from './carry-changes.ts';
import type { BranchSetUp } from './check-out.ts';
import { checkOut, makeBranch, startingPoint } from './check-out.ts';
import { AmbiguousRemote, type CreationRequest, planCreation, remoteBranchFor } from './plan-creation.ts';
import { approveSetUp, type SetUpOptions, setUpNewWorktree } from './set-up.ts';
import { worktreeHome } from './worktree-home.ts';

export interface CreateRequest extends CreationRequest, SetUpOptions, BranchSetUp {
  /** The worktree that counts as current: the default base, and the source of changes. */
  origin?: Worktree;
  carriesChanges?: boolean;
  skipsFetch?: boolean;
  /** `from` is only what was on offer, so a remote's branch of that name is asked about. */
  isBaseTentative?: boolean;
  metadata?: Metadata;
}

export interface Created {
  worktree: Worktree;
  operationId: string;
  /** Set when the worktree was made, but making it ready to work in failed. */
  setUpFailure?: LwtError;
}

export async function createWorktree(stale: Workspace, given: CreateRequest, ui: Ui): Promise<Created> {
  requireWritableMetadata(stale.repository.commonDir);
  const request = await settleRemote(stale, await withRemoteNews(stale, given, ui), ui);
  // Asked first, so that cancelling leaves nothing behind.
  const setUp = await approveSetUp(stale, request, ui);
  await runPreCreateHooks(stale, request, ui);
  await claimFolder(worktreeHome(stale), stale.repository.commonDir);
  const { worktree, entryId } = await transact(
    stale,
    'create',
    `create ${request.name}`,
    async (journal, workspace) => {
      const branches = await readBranches(workspace.repository);
      const plan = planCreation(workspace, branches, request);
      const origin = request.origin && sameWorktree(workspace, request.origin);
      const start =
        plan.existing ??
        plan.tracks?.branch ??
        (await startingPoint(workspace, branches, { ...request, origin }));
      if (plan.replaces)
        await trashWorktree(journal, plan.replaces, [], (trashed) => journal.record(trashed));
      await makeBranch(journal, workspace, plan, start, request);
      const made = await checkOut(journal, workspace, plan, start.commit, ui, async (target) =>
        request.carriesChanges ? carryChanges(journal, origin, target, ui) : [],
      );
      const created =
        plan.branch && !plan.existing ? { branch: plan.branch, commit: start.commit } : undefined;
      await updateMetadata(workspace.repository.commonDir, (all) =>
        Object.assign(all, { [made.id]: { created } }),
      );
      return { worktree: made, entryId: journal.entry.id };
    },
  );
  const labels = Object.entries(request.metadata ?? {}).filter(([, value]) => value !== undefined);
  if (labels.length > 0) await annotate(stale, worktree, Object.fromEntries(labels));
  const setUpFailure = await setUpNewWorktree(stale, worktree, setUp, entryId, ui);
  await moveIssueOn(stale, 'create', request.branchConfig?.[ISSUE_KEY], ui);
  return { worktree, operationId: entryId, setUpFailure };
}

/** Without this, the name of a branch that was never fetched would make an unrelated new one. */
async function withRemoteNews(workspace: Workspace, request: CreateRequest, ui: Ui): Promise<CreateRequest> {
  const { repository, config } = workspace;
  if (request.skipsFetch || remoteNames(repository.gitConfig).length === 0) return request;
  const name = request.name.trim();
  const before = await readBranches(repository);
  const isLocal = (each: string): boolean => before.has(branchRef(each));
  const mayBeRemote = !request.isDetached && !request.track && !isLocal(name);
  const base = request.track ?? request.from ?? config.settings.base_branch;
  await fetchBranchesNamed(
    workspace,
    [
      ...(mayBeRemote ? [name] : []),
      ...(!base || isLocal(base) || /^([0-9a-f]{40,}$|refs\/)/.test(base) ? [] : [base]),
    ],
    ui,
  );
  if (!mayBeRemote || request.from === undefined) return request;
  const now = await readBranches(repository);
  const namesake = remoteNames(repository.gitConfig)
    .map((remote) => `${remote}/${name}`)
    .find((each) => now.has(`refs/remotes/${each}`));
  if (!namesake || remoteBranchFor(workspace, now, name, request.from)) return request;
  if (request.isBaseTentative && ui.terminal) {
    const choices = [
      { label: 'Check it out', key: 'y', value: namesake },
      { label: `Make a new one from ${request.from}`, key: 'n', value: request.from },
    ];
    return { ...request, from: await ui.ask({ title: `${namesake} exists already`, choices }) };
  }
  ui.notice(`${namesake} exists already, and the new branch has nothing to do with it.`);
  return request;
}

export async function runPreCreateHooks(workspace: Workspace, request: CreateRequest, ui: Ui): Promise<void> {
  const hooks = await approveHooks(workspace, 'pre_create_commands', request, ui);
  if (hooks.length === 0) return;
  const { path, branch } = planCreation(workspace, await readBranches(workspace.repository), request);
  const planned = { name: basename(path), path, branch, heldBranch: null };
  const variables = {
    ...namingVariables(workspace, planned),
    WORKTREE_INDEX: '',
    WORKTREE_PORT: '',
    ...sourceVariables(request.source),
  };
  await runHooks(workspace, { variables }, hooks, ui, { kind: 'pre_create_commands' }).catch(
    (error: unknown) => {
      if (isCancelled(error)) throw error;
      const { message, details } = explainError(error);
      throw new LwtError('refused', `${planned.name} was not created: ${message}`, {
        details,
        hint: 'See pre_create_commands.',
      });
    },
  );
}

/** Fails early on a bad request, and asks which remote is meant where that is open. */
async function settleRemote(workspace: Workspace, request: CreateRequest, ui: Ui): Promise<CreateRequest> {
  try {
    planCreation(workspace, await readBranches(workspace.repository), request);
    return request;
  } catch (error) {
    if (!(error instanceof AmbiguousRemote && ui.terminal)) throw error;
    const choices = error.choices.map((label, index) => ({ label, key: String(index + 1), value: label }));
    return { ...request, from: await ui.ask({ title: `${error.message}. Which one?`, choices }) };
  }
}
