import type { Check, Forge } from '../../forge/forge.ts';
import { checkMark, worstFirst } from '../../format/pulls.ts';
import { count } from '../../format/words.ts';
import { openInBrowser } from '../../launchers/browser.ts';
import { approveHooks } from '../../operations/commands/hooks.ts';
import { mergePull } from '../../operations/pull-requests/merge-pull.ts';
import { forgeOf, pageOf, requirePull } from '../../operations/pull-requests/pull-requests.ts';
import { ship } from '../../operations/pull-requests/ship.ts';
import { shipStack } from '../../operations/pull-requests/ship-stack.ts';
import { stackOf } from '../../operations/stack/stack.ts';
import type { Question } from '../../operations/ui.ts';
import { chooseFromMenu, pick, showText, topDialog } from '../../store/dialogs.ts';
import { loadKnownPulls, refreshPulls, rememberChecks } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import { selectRow } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktreeRow } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { getState } from '../../store/store.ts';
import { span } from '../../terminal/line.ts';
import { plainOutputLines } from '../../terminal/sanitize.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { chosenWorktree, needsBranch, needsWorktree } from '../machinery/requirements.ts';
import { ask, runInBackground, runTask } from '../machinery/task.ts';
import { askMergeMethod } from '../remove/remove.ts';
import { copyAction } from '../screen/copy.ts';

const LAST_LOG_LINES = 3000;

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
    run: browseChecks,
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

async function browseChecks(context: ActionContext): Promise<void> {
  const { forge, pull, checks } = await runTask(
    context,
    'Fetching checks',
    async (workspace, { signal }) => {
      const found = await forgeOf(workspace, signal);
      const current = await requirePull(workspace, found, chosenWorktree(context.state));
      return { forge: found, pull: current, checks: await found.checks(current) };
    },
    { changesNothing: true, holdsKeys: false },
  );
  rememberChecks(pull, checks);
  if (checks.length === 0) return say('info', `${forge.sigil}${pull.number} has no checks`);
  const items = worstFirst(checks).map((value) => ({
    label: value.name,
    prefix: [checkMark(value.state), span(' ')],
    detail: value.state,
    value,
  }));
  const check = await pick({ title: `Checks of ${forge.sigil}${pull.number}`, items });
  if (check) await actOnCheck(context, forge, check);
}

async function actOnCheck(context: ActionContext, forge: Forge, { name, url, jobId }: Check): Promise<void> {
  const readLog = async (id: number): Promise<void> => {
    const log = await runTask(context, 'Fetching the log', () => forge.jobLog(id), {
      changesNothing: true,
      holdsKeys: false,
    });
    const lines = plainOutputLines(log)
      .slice(-LAST_LOG_LINES)
      .map((line) => [span(line.replace(/^\ufeff?\d{4}-\d\d-\d\dT\S+Z /, '').slice(0, 1000))]);
    const shown = showText(name, lines);
    // What went wrong is at the end.
    selectRow(topDialog(getState())?.id ?? '', Number.POSITIVE_INFINITY);
    await shown;
  };
  const rerun = (id: number): void =>
    runInBackground(context, `Restarting ${name}`, () =>
      forge.rerunJob(id).then(() => say('success', `${name} is running again`)),
    );
  const items = [
    ...(jobId === null
      ? []
      : [
          { label: 'Read the log', key: 'l', value: () => readLog(jobId) },
          { label: 'Run it again', key: 'r', value: () => rerun(jobId) },
        ]),
    ...(url === null ? [] : [{ label: 'Open in the browser', key: 'o', value: () => openInBrowser(url) }]),
  ];
  if (items.length === 0) return say('info', `${name} has no page or log`);
  await (await chooseFromMenu<() => unknown>({ title: name, items }))?.();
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
    (workspace, ui) => approveHooks(workspace, 'terminate_commands', {}, ui),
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
