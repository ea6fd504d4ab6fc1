import { count } from '../../format/words.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { mergePull } from '../../operations/pull-requests/merge-pull.ts';
import { forgeOf, pageOf } from '../../operations/pull-requests/pull-requests.ts';
import { ship } from '../../operations/pull-requests/ship.ts';
import { shipStack } from '../../operations/pull-requests/ship-stack.ts';
import { approveRemovalHooks } from '../../operations/remove/remove.ts';
import { stackOf } from '../../operations/stack/stack.ts';
import type { Question } from '../../operations/ui.ts';
import { loadKnownPulls, refreshPulls } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsBranch, needsWorktree } from '../machinery/requirements.ts';
import { ask, runInBackground, runTask } from '../machinery/task.ts';
import { askMergeMethod } from '../remove/remove.ts';
import { copyAction } from '../screen/copy.ts';
import { browseChecks } from './checks.ts';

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
  copyAction(
    'nav-copy-pr-url',
    "Copy the pull request's address",
    [],
    (state) => selectedWorktreeRow(state)?.pull?.url,
  ),
];

export function needsForge({ config }: AppState): string | undefined {
  if (config?.isOffline) return 'lwt was started with --offline';
  return config?.settings.disable_pr ? 'disable_pr is set' : undefined;
}

function needsForgeAndBranch(state: AppState): string | undefined {
  return needsForge(state) ?? needsBranch(state);
}

async function shipFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const isStacked = stackOf(currentWorkspace().repository.gitConfig, worktree.branch ?? '').length > 1;
  const choices: Question<boolean | 'stack'>['choices'] = [
    { label: 'Ready for review', key: 'y', value: false },
    { label: 'As a draft', key: 'd', value: true },
    ...(isStacked ? [{ label: 'Its whole stack', key: 's', value: 'stack' as const }] : []),
  ];
  const way = await ask({
    title: `Ship ${worktree.branch}?`,
    lines: ['This pushes it, and opens or updates its pull request.'],
    choices,
  });
  runInBackground(context, `Shipping ${worktree.branch}`, async (workspace, ui) => {
    const forge = await forgeOf(workspace, ui.signal);
    const shipped =
      way === 'stack'
        ? await shipStack(workspace, forge, worktree, {}, ui)
        : [await ship(workspace, forge, worktree, { isDraft: way }, ui)];
    await refreshPulls(ui.signal).catch(loadKnownPulls);
    say(
      'success',
      shipped.map(({ pull, isNew }) => `${isNew ? 'Opened' : 'Updated'} ${pull.url}`).join(', '),
    );
  });
}

async function mergeFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const method = await askMergeMethod(
    `Merge the pull request of ${worktree.label}?`,
    'lwt waits for its checks, merges, and removes the worktree. The merge cannot be undone.',
  );
  // Asked now: once the checks have passed, the user may be typing something else.
  const approvedHooks = await runTask(
    context,
    'Checking',
    (workspace, ui) => approveRemovalHooks(workspace, {}, ui),
    {
      changesNothing: true,
    },
  );
  runInBackground(context, `Merging ${worktree.branch}`, async (workspace, ui) => {
    const pull = await mergePull(
      workspace,
      await forgeOf(workspace, ui.signal),
      worktree,
      { method, approvedHooks },
      ui,
    );
    say('success', `Merged ${pull.url}, and removed ${worktree.label}`);
  });
}
