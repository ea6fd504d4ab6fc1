import { dirname, relative } from 'node:path';
import { LwtError } from '../../base/errors.ts';
import { isInside } from '../../base/paths.ts';
import { addWorktree } from '../../git/add-worktree.ts';
import type { Branches } from '../../git/branches.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { addExclusion, literalPattern } from '../../git/ignored.ts';
import { trackedPaths } from '../../git/index-entries.ts';
import { resolveCommit } from '../../git/refs.ts';
import { readUncommitted } from '../../git/uncommitted.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import type { FilesStep, StepOf } from '../../storage/journal-format.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { moveRef, setConfig } from '../journal/ref-steps.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { Workspace } from '../repository/workspace.ts';
import { BASE_KEY, PARENT_KEY } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { folderToAddFrom } from '../worktrees/checkouts.ts';
import type { CreationPlan } from './plan-creation.ts';

export interface BranchSetUp {
  /** Git config for a new branch, by the key's last part. */
  branchConfig?: Record<string, string>;
  /** More steps for a new branch, before it is checked out. */
  prepareBranch?: (journal: OpenEntry, branch: string) => Promise<void>;
}

export interface Start {
  name: string;
  commit: string;
}

export async function startingPoint(
  workspace: Workspace,
  branches: Branches,
  request: { from?: string; origin?: Worktree; carriesChanges?: boolean },
): Promise<Start> {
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

/** Makes the plan's branch, unless it exists. */
export async function makeBranch(
  journal: OpenEntry,
  { repository }: Workspace,
  { branch, existing, tracks }: CreationPlan,
  start: Start,
  { branchConfig, prepareBranch }: BranchSetUp,
): Promise<void> {
  if (!branch || existing) return;
  const branches = await readBranches(repository);
  const isStacked =
    !tracks &&
    branches.has(branchRef(start.name)) &&
    start.name !== findDefaultBranch(repository, branches)?.name;
  await moveRef(
    journal,
    { ref: branchRef(branch), from: null, to: start.commit, holder: null },
    `branch: Created from ${start.name}`,
  );
  await prepareBranch?.(journal, branch);
  const stack = isStacked ? { [PARENT_KEY]: start.name, [BASE_KEY]: start.commit } : {};
  const upstream = tracks && {
    remote: tracks.remote,
    merge: branchRef(tracks.branch.name.slice(tracks.remote.length + 1)),
  };
  for (const [key, value] of Object.entries({ ...upstream, ...stack, ...branchConfig }))
    await setConfig(journal, `branch.${branch}.${key}`, [value]);
}

/** Adds the worktree. `arrive` puts changes into it, which undo then takes away together with it. */
export async function checkOut(
  journal: OpenEntry,
  workspace: Workspace,
  { path, branch }: Pick<CreationPlan, 'path' | 'branch'>,
  commit: string,
  ui: Ui,
  arrive: (made: Worktree) => Promise<FilesStep[]>,
): Promise<Worktree> {
  const { repository } = workspace;
  ui.progress('Checking out');
  await excludeFromStatus(workspace, path);
  const step: StepOf<'add-worktree'> = { type: 'add-worktree', path, branch, head: commit };
  journal.record(step);
  const wanted = { commonDir: repository.commonDir, cwd: folderToAddFrom(workspace), path };
  const hookFailure = await addWorktree({ ...wanted, start: branch ?? commit, isDetached: !branch }, ui);
  if (hookFailure)
    ui.notice(
      `The post-checkout hook failed, and the worktree is kept: ${hookFailure.message.replace(/^git \w+ failed: /, '')}`,
    );
  const made = (await listWorktrees(repository)).find((worktree) => worktree.path === path);
  if (!made) throw new LwtError('failed', `git made no worktree at ${path}`);
  const arrival = await arrive(made);
  step.changes = await readUncommitted(made.path);
  journal.strike(arrival);
  return made;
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
