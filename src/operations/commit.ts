import { LwtError } from '../base/errors.ts';
import { countDivergence } from '../git/ancestry.ts';
import { branchRef } from '../git/branches.ts';
import { readPatch } from '../git/diff.ts';
import { emptyTree, treeOf } from '../git/merge-in-memory.ts';
import { readRef } from '../git/refs.ts';
import { createCommit, pickCommits } from '../git/rewrite.ts';
import { commitStaged } from '../git/staging.ts';
import type { Worktree } from '../git/worktrees.ts';
import { forkPoint } from './diffs.ts';
import type { Front } from './front.ts';
import { askScript } from './hooks.ts';
import { sameWorktree, transact } from './journal/transaction.ts';
import { moveTip, requireAtRest } from './move-branch.ts';
import { annotate } from './notes.ts';
import { namingVariables } from './variables.ts';
import type { Workspace } from './workspace.ts';

/** Git makes the commit, with its hooks and signing. The message is stored until that has succeeded. Returns what hooks printed. */
export async function commit(
  workspace: Workspace,
  worktree: Worktree,
  message: string,
  amends: boolean,
  front: Front,
): Promise<string> {
  let hookOutput = '';
  const output = (text: string): void => {
    hookOutput += text;
    front.output(text);
  };
  await annotate(workspace, worktree, { commitDraft: message });
  const from = await readRef(worktree, 'HEAD');
  await commitStaged(worktree, message, amends, { ...front, output });
  await annotate(workspace, worktree, { commitDraft: undefined });
  const to = await readRef(worktree, 'HEAD');
  // Noted afterwards, as git's commit is one atomic step. Undoing it leaves the changes staged.
  if (!worktree.branch || worktree.operation) return hookOutput;
  const ref = branchRef(worktree.branch);
  await transact(
    workspace,
    'commit',
    `${amends ? 'amend' : 'commit'} "${message.split('\n')[0]}"`,
    async (journal) => {
      await journal.pin([from, to]);
      journal.record({ type: 'ref', ref, from, to, holder: worktree.id });
    },
  );
  return hookOutput;
}

export async function generateMessage(
  workspace: Workspace,
  worktree: Worktree,
  front: Front,
): Promise<string> {
  const patch = await readPatch(worktree, [
    'diff-index',
    '--cached',
    worktree.head ?? (await emptyTree(worktree)),
    '--',
  ]);
  return askScript(
    workspace.config.settings.commit.auto_generate_command,
    patch,
    { cwd: worktree.path, env: namingVariables(workspace, worktree) },
    front,
  );
}

/** A conflict leaves the target as it was. */
export function cherryPick(stale: Workspace, id: string, seen: Worktree, front: Front): Promise<void> {
  return transact(
    stale,
    'cherry-pick',
    `cherry-pick ${id.slice(0, 7)} into ${seen.label}`,
    async (journal, workspace) => {
      const target = sameWorktree(workspace, seen);
      requireAtRest(target);
      if (!target.head) throw new LwtError('refused', `${target.label} has no commit to build on`);
      const tip = await pickCommits(
        { ...front, path: target.path },
        [id],
        target.head,
        `Picking ${id.slice(0, 7)} into ${target.label}`,
      );
      if (tip === target.head) throw new LwtError('refused', `${target.label} already has those changes`);
      await moveTip(journal, workspace, target, tip, 'cherry-pick: by lwt');
    },
  );
}

/** The commit that a worktree's own commits start after. Refuses when there are fewer than two. */
export async function squashBase(workspace: Workspace, worktree: Worktree): Promise<string> {
  requireAtRest(worktree);
  const fork = worktree.head && (await forkPoint(workspace, worktree));
  if (fork && worktree.head && (await countDivergence(worktree, fork, worktree.head)).ahead > 1) return fork;
  throw new LwtError('refused', `${worktree.label} has fewer than two commits of its own`, {
    hint: 'There is nothing to squash.',
  });
}

/** The files do not change, so uncommitted work is not in the way. */
export function squash(stale: Workspace, seen: Worktree, message: string, front: Front): Promise<void> {
  return transact(stale, 'squash', `squash ${seen.label}`, async (journal, workspace) => {
    const worktree = sameWorktree(workspace, seen);
    const base = await squashBase(workspace, worktree);
    const tip = await createCommit(
      { ...front, path: worktree.path },
      await treeOf(worktree, 'HEAD'),
      [base],
      message,
    );
    await moveTip(journal, workspace, worktree, tip, 'commit (squash): by lwt');
  });
}
