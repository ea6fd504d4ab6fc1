import { LwtError } from '../base/errors.ts';
import type { Settings } from '../config/schema.ts';
import { countDivergence } from '../git/ancestry.ts';
import { branchRef, readBranches } from '../git/branches.ts';
import { readRef } from '../git/refs.ts';
import { mergeAndCommit, rebaseCommits, squashMessage, type Workbench } from '../git/rewrite.ts';
import { readStatus } from '../git/status.ts';
import type { Worktree } from '../git/worktrees.ts';
import { baseOf } from './base-of.ts';
import { findDefaultBranch } from './default-branch.ts';
import type { Front } from './front.ts';
import type { HookOptions } from './hooks.ts';
import { leftBehindNote, staleInheritance } from './inheritance.ts';
import type { OpenEntry } from './journal/open-entry.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { checkFilesCanMove, holderOf, moveBranch, requireAtRest } from './move-branch.ts';
import { removeWorktrees } from './remove.ts';
import { requireRemovable } from './stakes.ts';
import type { Workspace } from './workspace.ts';

export type MergeMethod = Settings['merge_method'];

export interface AbsorbOptions extends HookOptions {
  method?: MergeMethod;
  keepsWorktree?: boolean;
  ignoresHookFailure?: boolean;
}

export interface Absorbed {
  into: string;
  method: MergeMethod;
  head: string;
}

/** The branch that a worktree would be absorbed into. Refuses a worktree that cannot be. */
export async function absorbTarget(
  workspace: Workspace,
  worktree: Worktree,
  keepsWorktree = false,
): Promise<string> {
  const base = findDefaultBranch(workspace.repository, await readBranches(workspace.repository));
  requireRemovable({ workspace, base }, keepsWorktree ? { ...worktree, lockReason: null } : worktree);
  requireAtRest(worktree);
  const target = await baseOf(workspace, worktree);
  if (!target?.ref.startsWith('refs/heads/'))
    throw new LwtError('not_found', 'There is no local default branch to absorb into', {
      hint: 'Check it out once first.',
    });
  if (worktree.branch === base?.name)
    throw new LwtError('refused', `${worktree.label} has the default branch itself`, {
      hint: 'Choose another worktree.',
    });
  if ((await readStatus(worktree.path)).files.length > 0) {
    throw new LwtError('refused', `${worktree.label} has uncommitted changes`, {
      hint: 'Commit or discard them first.',
    });
  }
  return target.name;
}

/** Brings a worktree's commits into its target branch, and removes it. A conflict changes nothing. */
export async function absorb(
  stale: Workspace,
  seen: Worktree,
  options: AbsorbOptions,
  front: Front,
): Promise<Absorbed> {
  const into = await absorbTarget(stale, seen, options.keepsWorktree);
  const method = options.method ?? stale.config.settings.merge_method;
  front.progress(`Bringing ${seen.label} into ${into}`);
  // Tried before any hook runs, so that a conflict leaves no trace at all.
  let result = await integrate(stale, seen, into, method, front);
  const land = async (journal: OpenEntry, workspace: Workspace): Promise<void> => {
    const worktree = sameWorktree(workspace, seen);
    const isStillTrue =
      worktree.head === seen.head && (await readRef(workspace.repository, branchRef(into))) === result.from;
    if (!isStillTrue) result = await integrate(workspace, worktree, into, method, front);
    await moveBranch(journal, workspace, {
      branch: into,
      ...result,
      reason: `merge ${worktree.branch ?? worktree.head}: absorbed by lwt`,
    });
    if (options.keepsWorktree && method === 'rebase' && worktree.branch && worktree.head) {
      await moveBranch(journal, workspace, {
        branch: worktree.branch,
        from: worktree.head,
        to: result.to,
        reason: `rebase (finish): onto ${into}`,
      });
    }
  };
  if (options.keepsWorktree) await transact(stale, 'absorb', `absorb ${seen.label}`, land);
  else
    await removeWorktrees(
      stale,
      [seen],
      { ...options, kind: 'absorb', branch: 'delete', isIntegrated: true, first: land },
      front,
    );
  return { into, method, head: result.to };
}

async function integrate(
  workspace: Workspace,
  worktree: Worktree,
  into: string,
  method: MergeMethod,
  front: Front,
): Promise<{ from: string; to: string }> {
  const from = await readRef(workspace.repository, branchRef(into));
  const { head } = worktree;
  if (!from || !head) throw new LwtError('refused', `${from ? worktree.label : into} has no commits`);
  const bench: Workbench = { path: worktree.path, signal: front.signal, terminal: front.terminal };
  const name = worktree.branch ?? worktree.label;
  const inherited = await staleInheritance(workspace, worktree.branch ?? '', head, from);
  // Whatever the method, only the branch's own commits go in.
  const own = inherited
    ? await rebaseCommits(bench, head, from, `Absorbing ${name} into ${into}`, inherited.since)
    : head;
  const to = await combine(bench, method, { name: into, commit: from }, { name, commit: own });
  if (inherited?.leftBehind.length) front.notice(leftBehindNote(name, into, inherited));
  const holder = holderOf(workspace.worktrees, into);
  if (holder && to !== from) await checkFilesCanMove(holder, from, to);
  return { from, to };
}

async function combine(bench: Workbench, method: MergeMethod, target: Tip, source: Tip): Promise<string> {
  const { ahead, behind } = await countDivergence(bench, target.commit, source.commit);
  if (ahead === 0) return target.commit;
  const what = `Absorbing ${source.name} into ${target.name}`;
  if (method === 'merge')
    return mergeAndCommit(bench, target.commit, source.commit, what, `Merge branch '${source.name}'`);
  if (method === 'squash')
    return mergeAndCommit(
      bench,
      target.commit,
      source.commit,
      what,
      await squashMessage(bench, target.commit, source.commit),
      true,
    );
  return behind === 0 ? source.commit : rebaseCommits(bench, source.commit, target.commit, what);
}

interface Tip {
  name: string;
  commit: string;
}
