import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import { mergeBase } from '../../git/ancestry.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import { readGitConfig } from '../../git/config.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { setConfig } from '../journal/ref-steps.ts';
import type { Recorder } from '../journal/step-context.ts';
import { transact } from '../journal/transaction.ts';
import { requireBranch } from '../remote/remote.ts';
import { findDefaultBranch } from '../repository/default-branch.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from './base-of.ts';
import {
  ancestorsOf,
  BASE_KEY,
  childrenOf,
  chosenTarget,
  PARENT_KEY,
  parentOf,
  recordedBase,
  stackOf,
  TARGET_KEY,
} from './stack.ts';

/** Undefined puts the branch straight on the default branch. */
export function setParent(journal: Recorder, branch: string, parent: string | undefined): Promise<void> {
  return setConfig(journal, `branch.${branch}.${PARENT_KEY}`, parent === undefined ? [] : [parent]);
}

export function setBase(journal: Recorder, branch: string, commit: string | undefined): Promise<void> {
  return setConfig(journal, `branch.${branch}.${BASE_KEY}`, commit === undefined ? [] : [commit]);
}

/** Only the record changes. The next sync moves the branch's own commits onto its new parent. */
export function reparent(stale: Workspace, worktree: Worktree, parent: string): Promise<void> {
  const branch = requireBranch(worktree);
  return transact(stale, 'reparent', `put ${branch} on ${parent}`, async (journal, workspace) => {
    const { repository } = workspace;
    const branches = await readBranches(repository);
    const defaultName = findDefaultBranch(repository, branches)?.name;
    if (!branches.has(branchRef(parent)))
      throw new LwtError('not_found', `There is no local branch ${parent}`, {
        hint: 'Name a worktree or a branch.',
      });
    if (branch === defaultName || [parent, ...ancestorsOf(repository.gitConfig, parent)].includes(branch)) {
      throw new LwtError('refused', `${branch} cannot go on ${parent}: that would make a circle`, {
        hint: `Move ${parent} first.`,
      });
    }
    const old = await baseOf(workspace, worktree);
    if (old && !recordedBase(repository.gitConfig, branch))
      await setBase(
        journal,
        branch,
        (await mergeBase(repository, old.commit, branchRef(branch))) ?? undefined,
      );
    await setParent(journal, branch, parent === defaultName ? undefined : parent);
    await setConfig(journal, `branch.${branch}.${TARGET_KEY}`, []);
  });
}

/** Takes a branch out of its stack. No commit moves: it keeps what it inherited, and its children keep what they have from it. */
export function unstack(stale: Workspace, worktree: Worktree): Promise<void> {
  const branch = requireBranch(worktree);
  return transact(stale, 'unstack', `unstack ${branch}`, async (journal, { repository }) => {
    if (stackOf(repository.gitConfig, branch).length === 1)
      throw new LwtError('refused', `${branch} is in no stack`, { hint: advice('show-stack') });
    await handOverChildren(journal, branch, false);
    await setParent(journal, branch, undefined);
    await setBase(journal, branch, undefined);
  });
}

/** Hands a departing branch's children to its own parent. Unless its work was merged, they keep its commits as theirs. */
export async function handOverChildren(journal: Recorder, branch: string, isMerged: boolean): Promise<void> {
  // Read again, as this same operation may already have removed a branch further up.
  const config = await readGitConfig(journal.repository);
  // One whose parent was renamed with plain git is a child only in the config that the operation began with.
  const renamed = childrenOf(journal.repository.gitConfig, branch);
  for (const child of new Set([
    ...childrenOf(config, branch),
    ...renamed.filter((each) => parentOf(config, each)),
  ])) {
    await setParent(journal, child, parentOf(config, branch));
    const target = chosenTarget(config, branch);
    if (target && !chosenTarget(config, child))
      await setConfig(journal, `branch.${child}.${TARGET_KEY}`, [target]);
    if (!isMerged) await setBase(journal, child, recordedBase(config, branch));
  }
}
