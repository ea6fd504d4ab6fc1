import { shortId } from '../../format/words.ts';
import { describeCommit, treeChanges } from '../../git/diff.ts';
import type { Commit } from '../../git/log.ts';
import { cherryPick } from '../../operations/changes/commit.ts';
import { commitSource, type DiffSource } from '../../operations/changes/diffs.ts';
import { undoHint } from '../../store/action-keys.ts';
import { closeDialog, openDialog, topDialogOf, updateDialog } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { moveSelection } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { commitFileRows } from '../../store/selectors/commit-files.ts';
import { listView } from '../../store/selectors/list-view.ts';
import { selectedCommit } from '../../store/selectors/log-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { toggled } from '../../store/view.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';
import { pickOtherWorktree } from '../worktrees/pick-worktree.ts';
import { pageSource } from './diff.ts';
import { viewDiff } from './open-diff.ts';

export const logActions: Action[] = [
  onCommit(
    { id: 'log-commit-view', title: "Browse the commit's files", keys: ['enter'], hint: 'files' },
    (_context, commit) => openFiles(commit),
  ),
  onCommit(
    { id: 'log-diff', title: 'Show the commit in the pager', keys: ['d'], hint: 'diff' },
    (context, { id }) => pageSource(context, wholeCommit(id)),
  ),
  onCommit(
    { id: 'log-next-commit', title: "Browse the next commit's files", keys: ['ctrl+j'] },
    ({ state }) => nextCommit(state),
  ),
  onCommit(
    { id: 'log-cherry-pick', title: 'Cherry-pick into another worktree', keys: ['C'], hint: 'cherry-pick' },
    async (context, { id }) => {
      const target = await pickOtherWorktree(context.state, `Cherry-pick ${shortId(id)} into`);
      if (!target) return;
      await runTask(context, 'Cherry-picking', (workspace, ui) => cherryPick(workspace, id, target, ui));
      say('success', `Picked ${shortId(id)} into ${target.label}. ${undoHint()}`);
    },
  ),
  {
    id: 'commit-open-file',
    title: 'Show the diff, or fold the folder',
    scope: 'commit',
    keys: ['enter'],
    hint: 'open',
    run: openRow,
  },
  {
    id: 'commit-pager',
    title: 'Show the commit in the pager',
    scope: 'commit',
    keys: ['d'],
    hint: 'diff',
    run: (context) => pageSource(context, wholeCommit(topDialogOf(context.state, 'commit')?.commit ?? '')),
  },
  {
    id: 'commit-next',
    title: 'Next commit',
    scope: 'commit',
    keys: ['ctrl+j'],
    hint: 'next commit',
    run: ({ state }) => nextCommit(state),
  },
];

export function onCommit(
  binding: Omit<Action, 'scope' | 'run'>,
  run: (context: ActionContext, commit: Commit) => unknown,
): Action {
  return {
    ...binding,
    scope: 'log',
    whyDisabled: (state) => (selectedCommit(state) ? undefined : 'No commit is selected'),
    run: (context) => run(context, selectedCommit(context.state) as Commit),
  };
}

function wholeCommit(id: string): DiffSource {
  return commitSource(currentWorkspace(), id, shortId(id));
}

/** Resolves once the dialog is open, in the place of the one for the commit before. */
async function openFiles({ id, subject }: Commit): Promise<void> {
  const { repository } = currentWorkspace();
  const { parent, byline, message } = await describeCommit(repository, id);
  const files = await treeChanges(repository, parent, id);
  const body = message
    .split('\n')
    .slice(1)
    .filter((line) => line.trim() !== '');
  closeDialog(topDialogOf(getState(), 'commit'));
  void openDialog({
    kind: 'commit',
    title: `${shortId(id)} ${subject}`,
    commit: id,
    message: [byline, ...body],
    files,
    collapsed: new Set(),
  });
}

async function nextCommit(state: AppState): Promise<void> {
  moveSelection('log', 1);
  const commit = selectedCommit(getState());
  if (commit && commit.id !== selectedCommit(state)?.id) await openFiles(commit);
  else say('info', 'That is the oldest commit');
}

function openRow(context: ActionContext): unknown {
  const dialog = topDialogOf(context.state, 'commit');
  const row = dialog && commitFileRows(context.state, dialog)[listView(context.state, dialog.id).index];
  if (!dialog || !row) return undefined;
  if (row.isFolder) return updateDialog(dialog, { collapsed: toggled(dialog.collapsed, row.path) });
  return viewDiff(context, commitSource(currentWorkspace(), dialog.commit, dialog.title), row.path);
}
