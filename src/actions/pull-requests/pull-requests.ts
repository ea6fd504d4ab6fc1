import { STACK_HEADINGS, stackCells, withVerdictColors } from '../../format/pulls.ts';
import { tableLines } from '../../format/table.ts';
import { count } from '../../format/words.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { forgeOf, pageOf } from '../../operations/pull-requests/pull-requests.ts';
import { readStackStatus } from '../../operations/pull-requests/stack-status.ts';
import { stackMembers } from '../../operations/stack/members.ts';
import { showText } from '../../store/dialogs.ts';
import { loadKnownPulls, refreshPulls } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { lineText } from '../../terminal/line.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsBranch, needsForge, needsWorktree } from '../machinery/requirements.ts';
import { ONLY_ASKS, runInBackground, runTask } from '../machinery/task.ts';
import { copyAction } from '../screen/copy.ts';
import { browseChecks } from './checks.ts';
import { mergeFlow } from './merge.ts';
import { shipFlow } from './ship.ts';

export const forgeActions: Action[] = [
  {
    id: 'git-fetch-pr-data',
    title: 'Fetch pull requests and their checks',
    scope: 'global',
    keys: ['p'],
    whyDisabled: needsForge,
    run: (context) =>
      runInBackground(context, 'Fetching pull requests', async (_workspace, { signal }) => {
        await refreshPulls(signal);
        await context.live?.refresh();
        say('info', `Found ${count(Object.keys(getState().knownPulls?.pulls ?? {}).length, 'pull request')}`);
      }),
  },
  {
    id: 'git-pr',
    title: 'Open the pull request, branch or repository in the browser',
    scope: 'global',
    keys: ['o'],
    whyDisabled: needsWorktree,
    run: (context) =>
      runInBackground(context, 'Opening the browser', async (workspace) => {
        const url = await pageOf(workspace, chosenWorktree(context.state));
        await openInBrowser(url);
        say('info', `Opened ${url}`);
      }),
  },
  {
    id: 'git-ci-checks',
    title: "The pull request's checks",
    scope: 'global',
    keys: ['v'],
    whyDisabled: needsForgeAndBranch,
    run: (context) => browseChecks(context),
  },
  {
    id: 'git-ci-log',
    title: "The log of the pull request's worst check",
    scope: 'global',
    keys: ['ctrl+v'],
    whyDisabled: needsForgeAndBranch,
    run: (context) => browseChecks(context, true),
  },
  {
    id: 'git-ship',
    title: 'Ship: push, and open or update the pull request',
    scope: 'global',
    keys: ['O'],
    whyDisabled: needsForgeAndBranch,
    run: shipFlow,
  },
  {
    id: 'git-pr-merge',
    title: 'Merge the pull request once its checks pass',
    scope: 'global',
    keys: ['M'],
    whyDisabled: needsForgeAndBranch,
    run: mergeFlow,
  },
  {
    id: 'stack-status',
    title: "The stack's pull requests: review, checks, mergeability and size",
    scope: 'global',
    keys: ['H'],
    whyDisabled: needsForgeAndBranch,
    run: showStackStatus,
  },
  copyAction(
    'nav-copy-pr-url',
    "Copy the pull request's address",
    [],
    (state) => selectedWorktreeRow(state)?.pull?.url,
  ),
];

function needsForgeAndBranch(state: AppState): string | undefined {
  return needsForge(state) ?? needsBranch(state);
}

async function showStackStatus(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const table = await runTask(
    context,
    'Fetching the stack',
    async (workspace, { signal }) => {
      const forge = await forgeOf(workspace, signal);
      const rows = await readStackStatus(workspace, forge, await stackMembers(workspace, worktree));
      return tableLines(
        STACK_HEADINGS,
        rows.map((row) => stackCells(row, forge.sigil)),
        Number.POSITIVE_INFINITY,
      );
    },
    ONLY_ASKS,
  );
  loadKnownPulls();
  await showText(
    `The stack of ${worktree.label}`,
    table.map((line, index) => (index === 0 ? line : withVerdictColors(lineText(line)))),
  );
}
