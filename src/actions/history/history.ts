import { firstFew } from '../../base/first-few.ts';
import { syncLine } from '../../format/outcomes.ts';
import { shortId } from '../../format/words.ts';
import { stagedWithMarkers } from '../../git/conflict-markers.ts';
import { describeCommit } from '../../git/diff.ts';
import type { Commit } from '../../git/log.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { revertCommit } from '../../operations/history/revert.ts';
import type { HistoryEdit } from '../../operations/history/rewrite.ts';
import { checkRewrite, rewriteHistory } from '../../operations/history/rewrite.ts';
import { keyOf, undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import { mayKeepMarkers } from '../changes/conflict-markers.ts';
import { goToPausedSync } from '../changes/continue-or-abort.ts';
import { onCommit } from '../changes/log.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';

type Plain = Exclude<HistoryEdit['kind'], 'reword'>;

const DONE = {
  reword: 'Reworded',
  'fix up': 'Fixed up',
  amend: 'Amended',
  drop: 'Dropped',
  'move up': 'Moved',
  'move down': 'Moved',
};
const CURSOR_STEP: Partial<Record<HistoryEdit['kind'], number>> = { 'move up': -1, 'move down': 1 };

export const historyActions: Action[] = [
  onCommit({ id: 'log-reword', title: 'Reword the commit', keys: ['w'], hint: 'reword' }, reword),
  onCommit(
    { id: 'log-fix-up', title: 'Fix up: fold the commit into the one below it', keys: ['F'], hint: 'fix up' },
    edit('fix up'),
  ),
  onCommit(
    { id: 'log-amend', title: 'Fix up the commit with what is staged', keys: ['A'], hint: 'amend' },
    edit('amend'),
  ),
  onCommit({ id: 'log-drop', title: 'Drop the commit', keys: ['D'], hint: 'drop' }, edit('drop')),
  onCommit(
    { id: 'log-move-up', title: 'Move the commit up, after the next one', keys: ['alt+k', 'alt+up'] },
    edit('move up'),
  ),
  onCommit(
    {
      id: 'log-move-down',
      title: 'Move the commit down, before the previous one',
      keys: ['alt+j', 'alt+down'],
    },
    edit('move down'),
  ),
  onCommit({ id: 'log-revert', title: 'Revert the commit', keys: ['X'], hint: 'revert' }, revert),
];

function edit(kind: Plain): (context: ActionContext, commit: Commit) => Promise<void> {
  return async (context, commit) => {
    if (kind === 'amend' && !selectedWorktreeRow(context.state)?.status?.staged)
      return say('info', 'Nothing is staged');
    const worktree = chosenWorktree(context.state);
    if (kind === 'amend' && !(await mayKeepMarkers(await stagedWithMarkers(worktree), 'Commit'))) return;
    const question = {
      'fix up': 'Fold it into the commit below?',
      amend: 'Fold what is staged into it?',
      drop: 'Drop it, with its changes?',
    }[kind as string];
    if (await mayRewrite(worktree, commit, kind, question)) await rewrite(context, commit, { kind });
  };
}

async function reword(context: ActionContext, commit: Commit): Promise<void> {
  const worktree = chosenWorktree(context.state);
  if (!(await mayRewrite(worktree, commit, 'reword'))) return;
  const { message } = await describeCommit(worktree, commit.id);
  const { text, isConfirmed } = await compose(
    { title: `Reword ${shortId(commit.id)}`, hasSubject: true },
    message,
  );
  if (isConfirmed && text !== message) await rewrite(context, commit, { kind: 'reword', message: text });
}

/** Without a `question` of its own, it asks only about pushed commits. */
async function mayRewrite(
  worktree: Worktree,
  { id, subject }: Commit,
  kind: HistoryEdit['kind'],
  question?: string,
): Promise<boolean> {
  const { isPushed } = await checkRewrite(currentWorkspace(), worktree, id, kind);
  if (!isPushed && !question) return true;
  const warning = `  ! This changes commits that have been pushed. ${keyOf('git-push')} then offers to replace them.`;
  return confirm(
    question ?? 'Change pushed commits?',
    [`${shortId(id)} ${subject}`, ...(isPushed ? [warning] : [])],
    'Yes',
    isPushed,
  );
}

async function rewrite(context: ActionContext, commit: Commit, change: HistoryEdit): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const { index } = listView(context.state, 'log');
  // The log follows HEAD while git rebases, which takes the cursor off its commit, also when git then fails.
  const select = async (row: number): Promise<void> => {
    await context.live?.logRead();
    selectRow('log', row);
  };
  const { children } = await runTask(context, 'Rewriting', (workspace, ui) =>
    rewriteHistory(workspace, worktree, commit.id, change, ui).catch((error: unknown) =>
      goToPausedSync(workspace, error),
    ),
  ).catch((error: unknown) => select(index).then(() => Promise.reject(error)));
  await select(index + (CURSOR_STEP[change.kind] ?? 0));
  const skipped = children.filter(({ outcome }) => outcome === 'skipped');
  const followed = children.filter((child) => !skipped.includes(child)).map(({ branch }) => branch);
  const parts = [
    `${DONE[change.kind]} "${commit.subject}"`,
    ...(followed.length > 0 ? [`${firstFew(followed)} followed`] : []),
    ...skipped.map(syncLine),
    ...(skipped.length > 0 ? [`${keyOf('stack-sync')} brings the rest along later`] : []),
  ];
  say(skipped.length > 0 ? 'warning' : 'success', `${parts.join('. ')}. ${undoHint()}`);
}

async function revert(context: ActionContext, { id, subject }: Commit): Promise<void> {
  const worktree = chosenWorktree(context.state);
  if (!(await confirm('Add a commit that takes it back?', [`${shortId(id)} ${subject}`], 'Revert'))) return;
  await runTask(context, 'Reverting', (workspace, ui) => revertCommit(workspace, worktree, id, ui));
  await context.live?.logRead();
  selectRow('log', 0);
  say('success', `Reverted "${subject}". ${undoHint()}`);
}
