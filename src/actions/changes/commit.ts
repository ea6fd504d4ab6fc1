import { explainError, isCancelled } from '../../base/errors.ts';
import { filesWithMarkers, stagedWithMarkers } from '../../git/conflict-markers.ts';
import { describeCommit } from '../../git/diff.ts';
import { squashMessage } from '../../git/messages.ts';
import { readStatus, touchedPaths } from '../../git/status.ts';
import {
  type CommitMode,
  commit,
  generateMessage,
  squash,
  squashBase,
} from '../../operations/changes/commit.ts';
import { annotate } from '../../operations/worktrees/notes.ts';
import { readMetadata } from '../../storage/metadata.ts';
import { keyOf, undoHint } from '../../store/action-keys.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktree, selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm, showFailure } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';
import { mayKeepMarkers } from './conflict-markers.ts';

export const commitActions: Action[] = [
  {
    id: 'status-commit-staged',
    title: 'Commit what is staged',
    scope: 'status',
    keys: ['c'],
    hint: 'commit',
    whyDisabled: (state) =>
      needsNoConflicts(state) ??
      (selectedWorktreeRow(state)?.status?.staged
        ? undefined
        : `Nothing is staged. ${keyOf('status-stage-file')} stages, and ${keyOf('status-commit-all')} commits everything`),
    run: (context) => commitFlow(context, 'staged'),
  },
  {
    id: 'status-commit-all',
    title: 'Stage everything and commit',
    scope: 'status',
    keys: ['C'],
    whyDisabled: (state) =>
      needsNoConflicts(state) ??
      (selectedWorktreeRow(state)?.status?.files.length ? undefined : 'Nothing has changed'),
    run: (context) => commitFlow(context, 'all'),
  },
  {
    id: 'git-commit',
    title: 'Commit what is staged, or else everything',
    scope: 'global',
    keys: ['ctrl+g'],
    whyDisabled: (state) =>
      needsNoConflicts(state) ??
      (selectedWorktreeRow(state)?.status?.files.length ? undefined : 'Nothing has changed'),
    async run(context) {
      if (selectedWorktreeRow(context.state)?.status?.staged) await commitFlow(context, 'staged');
      else if (await confirm('Nothing is staged', [], 'Stage everything and commit'))
        await commitFlow(context, 'all');
    },
  },
  {
    id: 'status-amend',
    title: 'Amend the last commit',
    scope: 'status',
    keys: ['A'],
    whyDisabled: (state) =>
      needsNoConflicts(state) ?? (selectedWorktree(state)?.head ? undefined : 'There is no commit yet'),
    run: (context) => commitFlow(context, 'amend'),
  },
  {
    id: 'log-squash',
    title: "Squash the branch's commits into one",
    scope: 'log',
    keys: ['Q'],
    hint: 'squash',
    whyDisabled: needsFolder,
    run: squashFlow,
  },
];

function needsNoConflicts(state: AppState): string | undefined {
  return (
    needsFolder(state) ??
    (selectedWorktreeRow(state)?.status?.conflicted ? 'Settle the conflicts first' : undefined)
  );
}

async function commitFlow(context: ActionContext, mode: CommitMode): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const workspace = currentWorkspace();
  const findMarkers = async (): Promise<string[]> =>
    mode === 'all'
      ? filesWithMarkers(worktree, touchedPaths((await readStatus(worktree.path)).files))
      : stagedWithMarkers(worktree);
  const marked = await findMarkers();
  if (!(await mayKeepMarkers(marked, 'Commit'))) return;
  const draft = readMetadata(workspace.repository.commonDir)[worktree.id]?.commitDraft;
  const last = mode === 'amend' ? (await describeCommit(worktree, 'HEAD')).message : '';
  const generate = (): Promise<string> =>
    runTask(context, 'Writing a message', (now, ui) => generateMessage(now, worktree, mode, ui));
  const title = `${mode === 'amend' ? 'Amend the last commit' : 'Commit'} on ${worktree.branch ?? worktree.label}`;
  const canGenerate = workspace.config.settings.commit.auto_generate_command !== '';
  const { text, isConfirmed } = await compose(
    { title, hasSubject: true, generate: canGenerate ? generate : undefined },
    draft ?? last,
  );
  const markedSince = async (): Promise<string[]> =>
    (await findMarkers()).filter((path) => !marked.includes(path));
  if (!isConfirmed || !(await mayKeepMarkers(await markedSince(), 'Commit')))
    return annotate(workspace, worktree, { commitDraft: text === last ? undefined : text || undefined });
  try {
    const output = await runTask(context, 'Committing', (now, ui) => commit(now, worktree, text, mode, ui));
    say(
      'success',
      `${mode === 'amend' ? 'Amended' : 'Committed'} "${text.split('\n')[0]}"`,
      output || undefined,
    );
  } catch (error) {
    if (isCancelled(error)) throw error;
    await showFailure('Not committed; your message is kept', explainError(error));
  }
}

async function squashFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const message = await squashMessage(worktree, await squashBase(currentWorkspace(), worktree), 'HEAD');
  const { text, isConfirmed } = await compose(
    { title: `Squash ${worktree.branch ?? worktree.label} into one commit`, hasSubject: true },
    message,
  );
  if (!isConfirmed) return;
  await runTask(context, 'Squashing', (workspace, ui) => squash(workspace, worktree, text, ui));
  say('success', `Squashed. ${undoHint()}`);
}
