import { dirname, relative } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import { addWorktree } from '../../git/add-worktree.ts';
import { type Branches, branchRef, readBranches } from '../../git/branches.ts';
import { addExclusion, literalPattern } from '../../git/ignored.ts';
import { trackedPaths } from '../../git/index-entries.ts';
import { resolveCommit } from '../../git/refs.ts';
import { readUncommitted } from '../../git/uncommitted.ts';
import { listWorktrees, type Worktree } from '../../git/worktrees.ts';
import { claimFolder } from '../../storage/folder-claims.ts';
import type { StepOf } from '../../storage/journal-format.ts';
import { type Metadata, requireWritableMetadata, updateMetadata } from '../../storage/metadata.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { moveRef, setConfig } from '../journal/ref-steps.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import { trashWorktree } from '../journal/trash-step.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { BASE_KEY, PARENT_KEY } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { folderToAddFrom } from '../worktrees/checkouts.ts';
import { carryChanges } from './carry-changes.ts';
import { worktreeHome } from './naming.ts';
import { AmbiguousRemote, type CreationPlan, type CreationRequest, planCreation } from './plan-creation.ts';
import { approveSetUp, type SetUpOptions, setUpNewWorktree } from './set-up.ts';

export interface CreateRequest extends CreationRequest, SetUpOptions {
  /** The worktree that counts as current: the default base, and the source of changes. */
  origin?: Worktree;
  carriesChanges?: boolean;
  /** Git config for a new branch, by the key's last part. */
  branchConfig?: Record<string, string>;
  /** More steps for a new branch, before it is checked out. */
  prepareBranch?: (journal: OpenEntry, branch: string) => Promise<void>;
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
  const request = await settleRemote(stale, given, ui);
  // Asked first, so that cancelling leaves nothing behind.
  const hooks = await approveSetUp(stale, request, ui);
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
      ui.progress('Checking out');
      const { made, step } = await checkOut(journal, workspace, plan, start, request, ui);
      const arrival = request.carriesChanges ? await carryChanges(journal, origin, made, ui) : [];
      step.changes = await readUncommitted(made.path);
      // From here on undo takes the new worktree away whole.
      journal.strike(arrival);
      const created =
        plan.branch && !plan.existing ? { branch: plan.branch, commit: start.commit } : undefined;
      await updateMetadata(workspace.repository.commonDir, (all) =>
        Object.assign(all, { [made.id]: { ...request.metadata, created } }),
      );
      return { worktree: made, entryId: journal.entry.id };
    },
  );
  return {
    worktree,
    operationId: entryId,
    setUpFailure: await setUpNewWorktree(stale, worktree, hooks, entryId, ui),
  };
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

async function startingPoint(
  workspace: Workspace,
  branches: Branches,
  request: CreateRequest,
): Promise<{ name: string; commit: string }> {
  const { repository, config } = workspace;
  // Changes belong with the commit that they were made on.
  const name = request.from ?? (request.carriesChanges ? '' : config.settings.base_branch);
  if (name === '') {
    const { origin } = request;
    const start = origin?.head
      ? { name: origin.branch ?? origin.head, commit: origin.head }
      : findDefaultBranch(repository, branches);
    if (start) return start;
    throw new LwtError('refused', 'This repository has no commit to start from', {
      hint: 'Make a first commit.',
    });
  }
  const place = request.origin && !request.origin.isMissing ? { path: request.origin.path } : repository;
  const commit =
    (await resolveCommit(place, name)) ?? (await resolveCommit(repository, `refs/remotes/origin/${name}`));
  if (commit) return { name, commit };
  throw new LwtError('not_found', `No branch, tag or commit is named "${name}"`, {
    hint: 'Check the spelling, or fetch first.',
  });
}

async function checkOut(
  journal: OpenEntry,
  workspace: Workspace,
  { path, branch, existing, tracks, replaces }: CreationPlan,
  start: { name: string; commit: string },
  { branchConfig, prepareBranch }: CreateRequest,
  ui: Ui,
): Promise<{ made: Worktree; step: StepOf<'add-worktree'> }> {
  const { repository } = workspace;
  const branches = await readBranches(repository);
  const defaultName = findDefaultBranch(repository, branches)?.name;
  const isStacked = !tracks && branches.has(branchRef(start.name)) && start.name !== defaultName;
  if (replaces) await trashWorktree(journal, replaces, [], (trashed) => journal.record(trashed));
  if (branch && !existing) {
    await moveRef(
      journal,
      { ref: branchRef(branch), from: null, to: start.commit, holder: null },
      `branch: Created from ${start.name}`,
    );
    await prepareBranch?.(journal, branch);
    const stack = isStacked ? { [PARENT_KEY]: start.name, [BASE_KEY]: start.commit } : {};
    const upstream = tracks && { remote: tracks.remote, merge: branchRef(branch) };
    for (const [key, value] of Object.entries({ ...upstream, ...stack, ...branchConfig }))
      await setConfig(journal, `branch.${branch}.${key}`, [value]);
  }
  await excludeFromStatus(workspace, path);
  const step: StepOf<'add-worktree'> = { type: 'add-worktree', path, branch, head: start.commit };
  journal.record(step);
  const wanted = { commonDir: repository.commonDir, cwd: folderToAddFrom(workspace), path };
  const hookFailure = await addWorktree(
    { ...wanted, start: branch ?? start.commit, isDetached: !branch },
    ui,
  );
  if (hookFailure)
    ui.notice(
      `The post-checkout hook failed, and the worktree is kept: ${hookFailure.message.replace(/^git \w+ failed: /, '')}`,
    );
  const made = (await listWorktrees(repository)).find((worktree) => worktree.path === path);
  if (!made) throw new LwtError('failed', `git made no worktree at ${path}`);
  return { made, step };
}

/** Worktrees inside the main one would show there as untracked files. */
async function excludeFromStatus(workspace: Workspace, path: string): Promise<void> {
  const main = mainPath(workspace);
  if (!isInside(main, path) || (workspace.repository.isBare && main === workspace.repository.root)) return;
  const parent = relative(main, dirname(path));
  // Excluding a folder that the project itself uses would hide the user's new files in it.
  const isShared =
    parent === '' || (await trackedPaths({ path: main })).some((tracked) => tracked.startsWith(`${parent}/`));
  addExclusion(
    workspace.repository.commonDir,
    `${literalPattern(isShared ? relative(main, path) : parent)}/`,
  );
}
