import { LwtError } from '../../base/errors.ts';
import { tmux } from '../../launchers/tmux.ts';
import { selectPane } from '../../launchers/tmux-panes.ts';
import { markAgentsRead } from '../../operations/agents/agent-status.ts';
import type { DashboardRow } from '../../operations/agents/dashboard.ts';
import { configureAll, readDashboard } from '../../operations/agents/dashboard.ts';
import { recordedPane } from '../../operations/agents/look.ts';
import { enterSession } from '../../operations/commands/open-session.ts';
import { openAllRepositories } from '../../operations/repository/all-repositories.ts';
import { rememberOpened } from '../../operations/repository/open-repository.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { closeDialog, openDialog, topDialogOf } from '../../store/dialogs.ts';
import { followDashboard, selectedDashboardRow } from '../../store/live/dashboard-reader.ts';
import { say } from '../../store/messages.ts';
import { focusPane, selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import type { AppState } from '../../store/state.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { runTask } from '../machinery/task.ts';
import { askAndSend } from './steer.ts';

const needsRow = (state: AppState): string | undefined =>
  selectedDashboardRow(state) ? undefined : 'No row is selected';

export const dashboardActions: Action[] = [
  {
    id: 'agent-dashboard',
    title: "The dashboard: every repository's worktrees and agents",
    scope: 'global',
    keys: ['ctrl+t'],
    run: showDashboard,
  },
  {
    id: 'dashboard-go',
    title: "Go to the agent's tmux pane, or else select its worktree",
    scope: 'dashboard',
    keys: ['enter'],
    hint: 'go to',
    whyDisabled: needsRow,
    async run(context) {
      const { workspace, worktree, agent } = selectedDashboardRow(context.state) as DashboardRow;
      const pane = agent?.isAlive && recordedPane(agent);
      markAgentsRead(workspace.worktrees, worktree);
      if (!pane) return selectInList(context);
      const session = await selectPane(pane);
      const { instructions } = await runTask(
        context,
        'In tmux',
        (_workspace, ui) => enterSession(tmux, session, ui),
        { changesNothing: true },
      );
      if (instructions) say('info', instructions);
    },
  },
  {
    id: 'dashboard-select',
    title: 'Select its worktree in the list',
    scope: 'dashboard',
    keys: ['o'],
    hint: 'select',
    whyDisabled: needsRow,
    run: selectInList,
  },
  {
    id: 'dashboard-send',
    title: 'Send text to the agent',
    scope: 'dashboard',
    keys: [';', 'i'],
    hint: 'send',
    whyDisabled: needsRow,
    run(context) {
      const { workspace, worktree, agent } = selectedDashboardRow(context.state) as DashboardRow;
      return askAndSend(context, workspace, worktree, agent?.session);
    },
  },
  {
    id: 'dashboard-read',
    title: 'Mark its result as read',
    scope: 'dashboard',
    keys: ['m'],
    hint: 'read',
    whyDisabled: needsRow,
    run({ state }) {
      const { workspace, worktree } = selectedDashboardRow(state) as DashboardRow;
      markAgentsRead(workspace.worktrees, worktree);
    },
  },
];

async function showDashboard(context: ActionContext): Promise<void> {
  const openAll = async (): Promise<Workspace[]> =>
    configureAll(await openAllRepositories(), context.configRequest);
  await rememberOpened(currentWorkspace().repository);
  const workspaces = await openAll();
  const closed = openDialog({ kind: 'dashboard', rows: await readDashboard(workspaces), now: Date.now() });
  const stopper = new AbortController();
  followDashboard(openAll, workspaces, stopper.signal);
  await closed;
  stopper.abort();
}

function selectInList({ state, show }: ActionContext): void {
  const { workspace, worktree } = selectedDashboardRow(state) as DashboardRow;
  const isElsewhere = workspace.repository.commonDir !== state.repository?.commonDir;
  if (isElsewhere && state.tasks.length > 0) throw new LwtError('refused', 'Wait for the running task');
  closeDialog(topDialogOf(state, 'dashboard'));
  if (isElsewhere) show(workspace);
  selectWorktree(worktree.id);
  focusPane('worktrees');
}
