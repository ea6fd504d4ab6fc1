import { LwtError } from '../../base/errors.ts';
import { isAncestor } from '../../git/ancestry.ts';
import { describeCommit } from '../../git/diff.ts';
import type { TodoLine } from '../../git/interactive-rebase.ts';
import { rebaseWithTodo } from '../../git/interactive-rebase.ts';
import { commitsMissingFrom } from '../../git/log.ts';
import { predictPicks, requireClean } from '../../git/predict.ts';
import { readRef } from '../../git/refs.ts';
import { gitRecords } from '../../git/run.ts';
import { commitStaged } from '../../git/staging.ts';
import { readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { NewerWork } from '../../system/guarded-move.ts';
import { forkPoint } from '../changes/diffs.ts';
import type { GitPlan } from '../journal/git-step.ts';
import { letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { recordCommit } from '../journal/ref-steps.ts';
import { sameWorktree, transact } from '../journal/transaction.ts';
import type { Workspace } from '../repository/workspace.ts';
import { baseOf } from '../stack/base-of.ts';
import { refuseIfPaused, requireNotPaused } from '../stack/paused-sync.ts';
import type { SyncResult } from '../stack/plan-restack.ts';
import { restackAll } from '../stack/restack.ts';
import { descendantsOf } from '../stack/stack.ts';
import type { Ui } from '../ui.ts';
import { checkWayIsClear, requireAtRest } from '../worktrees/way-is-clear.ts';
import { rebaseAside } from './rebase-aside.ts';
export type HistoryEdit =
  { kind: 'reword'; message: string } | { kind: 'fix up' | 'amend' | 'drop' | 'move up' | 'move down' };

export interface Rewritten {
  /** What became of the branches that are stacked on it. */
  children: SyncResult[];
}

const DOING = {
  reword: 'Rewording',
  'fix up': 'Fixing up',
  amend: 'Amending',
  drop: 'Dropping',
  'move up': 'Moving',
  'move down': 'Moving',
};

interface Stretch {
  /** The newest commit that stays as it is. */
  base: string;
  /** Those after it, oldest first. */
  commits: string[];
}

/** Refuses an edit that cannot be made. Resolves with whether it would replace commits that a remote has. */
export async function checkRewrite(
  workspace: Workspace,
  worktree: Worktree,
  id: string,
  kind: HistoryEdit['kind'],
): Promise<{ isPushed: boolean }> {
  const { commits } = await stretchToRewrite(workspace, worktree, id, kind);
  return { isPushed: (await commitsMissingFrom(worktree, commits[0] ?? id, ['--remotes'], 1)).length === 0 };
}

/**
 * Has `git rebase --interactive` make the edit, then brings the branches that are stacked on this one along.
 * `amend` folds what is staged into the commit, and `fix up` folds the commit into the one before it.
 * A conflict in the branch itself changes nothing. One in a stacked branch pauses, as a sync does.
 */
export async function rewriteHistory(
  stale: Workspace,
  seen: Worktree,
  id: string,
  edit: HistoryEdit,
  ui: Ui,
): Promise<Rewritten> {
  const title = `${edit.kind} ${id.slice(0, 7)} in ${seen.label}`;
  const children = await transact(stale, 'rewrite', title, async (journal, workspace) => {
    let worktree = sameWorktree(workspace, seen);
    const { base, commits } = await stretchToRewrite(workspace, worktree, id, edit.kind);
    const descendants = descendantsOf(workspace.repository.gitConfig, worktree.branch ?? '');
    if (descendants.length > 0) refuseIfPaused(workspace);
    if (edit.kind === 'amend') worktree = await commitFixUp(journal, worktree, id, ui);
    const head = worktree.head ?? '';
    const todo = todoFor(commits, id, edit.kind, head);
    const picks = todo.filter(([command]) => command !== 'drop').map(([, commit]) => commit);
    const what = `${DOING[edit.kind]} ${id.slice(0, 7)}`;
    const { trees } = requireClean(
      await predictPicks(worktree, picks, base),
      what,
      'Nothing was changed. Another commit depends on it.',
    );
    await checkWayIsClear(worktree, head, [trees.at(-1) ?? base]);
    const message = edit.kind === 'reword' ? edit.message : undefined;
    const plan: GitPlan = {
      action: 'rebase',
      what,
      trees: [base, ...trees],
      targets: [base],
      run: (git) => rebaseWithTodo(git, worktree, base, todo, message),
    };
    const { files } = await readStatus(worktree.path);
    if (files.some(({ unstaged }) => unstaged !== '?'))
      await rebaseAside(journal, workspace, worktree, plan.run, ui);
    else await letGitWrite(journal, worktree, plan, ui);
    return descendants.length > 0
      ? restackAll(journal, workspace, descendants, false, ui, { takesDirty: true })
      : [];
  });
  if (descendantsOf(stale.repository.gitConfig, seen.branch ?? '').length > 0) await requireNotPaused(stale);
  return { children };
}

async function stretchToRewrite(
  workspace: Workspace,
  worktree: Worktree,
  id: string,
  kind: HistoryEdit['kind'],
): Promise<Stretch> {
  requireAtRest(worktree);
  const short = id.slice(0, 7);
  const refuse = (message: string, hint?: string): never => {
    throw new LwtError('refused', message, { hint });
  };
  if (!worktree.head || !(await isAncestor(worktree, id, worktree.head)))
    refuse(`${short} is no longer in ${worktree.label}`, 'Look again.');
  if (kind === 'move up' && id === worktree.head) refuse('That is the newest commit already');
  const oldest = kind === 'fix up' || kind === 'move down' ? `${id}^` : id;
  const owner = await baseOf(workspace, worktree);
  const first = (await readRef(worktree, oldest)) ?? id;
  if (
    owner &&
    owner.name !== worktree.branch &&
    (await isAncestor(worktree, first, await forkPoint(workspace, worktree)))
  )
    refuse(
      `That would change ${first.slice(0, 7)}, which ${worktree.label} has from ${owner.name}`,
      'Change it there.',
    );
  const base =
    (await readRef(worktree, `${oldest}^`)) ??
    refuse(
      "That would change the repository's first commit",
      'Use git rebase --interactive --root for that.',
    );
  const lines = await gitRecords(
    worktree,
    ['rev-list', '--reverse', '--topo-order', '--parents', `${base}..${worktree.head}`, '--'],
    '\n',
  );
  if (lines.some((line) => line.split(' ').length > 2))
    refuse(
      `A merge commit is in the way of changing ${short}`,
      'Use git rebase --interactive --rebase-merges for that.',
    );
  const commits = lines.map((line) => line.split(' ')[0] ?? '');
  return { base, commits };
}

function todoFor(
  commits: readonly string[],
  id: string,
  kind: HistoryEdit['kind'],
  head: string,
): TodoLine[] {
  const todo = commits.map((commit): TodoLine => ['pick', commit]);
  const at = commits.indexOf(id);
  if (kind === 'amend') return todo.toSpliced(at + 1, 0, ['fixup', head]);
  if (kind === 'move up' || kind === 'move down')
    return todo.toSpliced(at, 1).toSpliced(at + (kind === 'move up' ? 1 : -1), 0, ['pick', id]);
  return todo.with(at, [kind === 'fix up' ? 'fixup' : kind, id]);
}

/** Git makes it, so the hooks see what is staged. Reversing the step leaves that staged again. */
async function commitFixUp(journal: OpenEntry, worktree: Worktree, id: string, ui: Ui): Promise<Worktree> {
  const from = worktree.head;
  const [subject] = (await describeCommit(worktree, id)).message.split('\n');
  await commitStaged(worktree, `fixup! ${subject}`, false, ui, 'commit');
  const to = await readRef(worktree, 'HEAD');
  if (!from || !to || (await readRef(worktree, `${to}^`)) !== from)
    throw new NewerWork(
      `${worktree.label} has just been given a new commit`,
      'What was staged is now a fixup! commit.',
    );
  await recordCommit(journal, worktree, from, to);
  return { ...worktree, head: to };
}
