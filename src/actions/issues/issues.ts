import { idOf, shownId } from '../../forge/tracker.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { moveIssue, newIssue, requireIssueOf, stagesOf, trackerOf } from '../../operations/issues/issues.ts';
import { splitText } from '../../operations/pull-requests/pull-text.ts';
import { pick } from '../../store/dialogs.ts';
import { takeDraft } from '../../store/drafts.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { startIssue } from '../create/create-from-forge.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { chosenWorktree, needsTracker, needsWorktree } from '../machinery/requirements.ts';
import { ONLY_ASKS, runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';

export const issueActions: Action[] = [
  {
    id: 'issue-open',
    title: "Open the worktree's issue in the browser",
    scope: 'global',
    keys: [],
    whyDisabled: (state) => needsTracker(state) ?? needsWorktree(state),
    run: ({ state }) => openIssue(requireIssueOf(currentWorkspace(), chosenWorktree(state))),
  },
  {
    id: 'issue-move',
    title: "Move the worktree's issue to another status",
    scope: 'global',
    keys: [],
    whyDisabled: (state) => needsTracker(state) ?? needsWorktree(state),
    run: (context) =>
      askAndMove(
        context,
        requireIssueOf(currentWorkspace(), chosenWorktree(context.state)),
        stagesOf(currentWorkspace()),
      ),
  },
  {
    id: 'issue-create',
    title: 'Create an issue',
    scope: 'global',
    keys: [],
    whyDisabled: needsTracker,
    run: composeIssue,
  },
];

export async function openIssue(id: string): Promise<void> {
  const url = (await trackerOf(currentWorkspace(), undefined, id)).pageOf(id);
  await openInBrowser(url);
  say('info', `Opened ${url}`);
}

export async function askAndMove(
  context: ActionContext,
  id: string,
  statuses: readonly string[],
): Promise<void> {
  const status = await pick({
    title: `Move issue ${id} to`,
    items: [...new Set(statuses)].map((value) => ({ label: value, value })),
    fromQuery: (value) => (value.trim() ? { label: value, detail: 'as typed', value } : undefined),
  });
  if (!status) return;
  await runTask(
    context,
    'Moving the issue',
    (workspace, ui) => moveIssue(workspace, id, status, ui),
    ONLY_ASKS,
  );
  say('success', `Moved issue ${id} to ${status}`);
}

/** Resolves with its worktree, if the user starts one. */
export async function composeIssue(context: ActionContext): Promise<Worktree | undefined> {
  const { text, isConfirmed } = await compose({ title: 'New issue', hasSubject: true }, '');
  if (!isConfirmed) return undefined;
  const issue = await runTask(
    context,
    'Creating the issue',
    (workspace, ui) => newIssue(workspace, splitText(text), ui),
    ONLY_ASKS,
  );
  takeDraft('New issue');
  say('success', `Created ${issue.url}`);
  return (await confirm(`Created ${shownId(issue)}`, [issue.url], 'Start a worktree for it'))
    ? startIssue(context, idOf(issue))
    : undefined;
}
