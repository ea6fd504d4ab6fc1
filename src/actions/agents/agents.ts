import { firstFew } from '../../base/first-few.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { agentKind } from '../../operations/agents/kinds.ts';
import type { AgentChoice } from '../../operations/agents/presets.ts';
import { namesIn } from '../../operations/agents/presets.ts';
import { runAgents, startAgentIn } from '../../operations/agents/run-agent.ts';
import { keyOf } from '../../store/action-keys.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick } from '../../store/dialogs.ts';
import { refreshSessions } from '../../store/live/session-poller.ts';
import { say } from '../../store/messages.ts';
import { selectWorktree } from '../../store/navigation.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { allWorktreeRows, selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';
import { findProgram } from '../../system/find-program.ts';
import type { Action, ActionContext } from '../machinery/action.ts';
import { showFailure } from '../machinery/confirm.ts';
import { chosenWorktree, needsFolder } from '../machinery/requirements.ts';
import { ask, runTask } from '../machinery/task.ts';
import { compose } from '../screen/composer.ts';

export const agentActions: Action[] = [
  {
    id: 'agent-next',
    title: 'Go to the next agent that is waiting, or else done',
    scope: 'global',
    keys: ['a'],
    hint: 'next agent',
    whyDisabled: (state) => (nextNeedingAttention(state) ? undefined : 'No agent needs you'),
    run: ({ state }) => selectWorktree(nextNeedingAttention(state) ?? ''),
  },
  {
    id: 'agent-run',
    title: 'Start an agent, or a team, in new worktrees',
    scope: 'global',
    keys: ['+'],
    run: startAgent,
  },
  {
    id: 'agent-start',
    title: 'Start or resume an agent in this worktree',
    scope: 'global',
    keys: ['&'],
    whyDisabled: needsFolder,
    run: startHere,
  },
];

function nextNeedingAttention(state: AppState): string | undefined {
  const rows = allWorktreeRows(state);
  const start = rows.findIndex(({ key }) => key === selectedWorktree(state)?.id) + 1;
  const inTurn = state.agents.length > 0 ? [...rows.slice(start), ...rows.slice(0, start)] : [];
  const find = (wanted: string): string | undefined =>
    inTurn.find(({ agents }) => agents?.some((agent) => agent.state === wanted))?.key;
  return find('waiting') ?? find('done');
}

async function startAgent(context: ActionContext): Promise<void> {
  const { text, isConfirmed } = await compose({ title: 'What should the agent do?', hasSubject: true }, '');
  const choice = isConfirmed && (await chooseAgents(true));
  if (!choice) return;
  const request = { ...choice, origin: currentWorktree(context.state.worktrees) };
  const started = await runTask(context, 'Starting an agent', (workspace, ui) =>
    runAgents(workspace, text, request, ui),
  );
  selectWorktree(started[0]?.worktree.id ?? '');
  await refreshSessions();
  const failure = started.find(({ setUpFailure }) => setUpFailure)?.setUpFailure;
  if (failure) await showFailure('The agent was not started', failure);
  else sayStarted(started.map(({ worktree }) => worktree));
}

async function startHere(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const resumes = await ask({
    title: `An agent in ${worktree.label}`,
    lines: ["It is told the worktree's note and its place in the stack."],
    choices: [
      { label: 'Start a new conversation', key: 'n', value: false },
      { label: 'Resume the last one', key: 'r', value: true },
    ],
  });
  const { text, isConfirmed } = await compose(
    { title: `What should it do in ${worktree.label}? (optional)`, hasSubject: false },
    '',
  );
  const choice = isConfirmed && (await chooseAgents(false));
  if (!choice) return;
  await runTask(context, 'Starting an agent', (workspace, ui) =>
    startAgentIn(workspace, worktree, { ...choice, prompt: text, resumes }, ui),
  );
  await refreshSessions();
  sayStarted([worktree]);
}

/** Asks only where there is a choice. Undefined when the user backs out. */
async function chooseAgents(offersTeams: boolean): Promise<AgentChoice | undefined> {
  const workspace = currentWorkspace();
  const usual = workspace.config.settings.agent_command;
  const presets = namesIn(workspace, 'agent_presets').filter(
    (name) => name !== usual && (!agentKind(name) || findProgram(name)),
  );
  const items: PickerItem<AgentChoice>[] = [
    { label: usual, detail: 'agent_command', value: {} },
    ...presets.map((name) => ({ label: name, value: { agents: [name] } })),
    ...(offersTeams ? namesIn(workspace, 'agent_teams') : []).map((team) => ({
      label: team,
      detail: 'a team',
      value: { team },
    })),
  ];
  const choice = items.length > 1 ? await pick({ title: 'Which agent?', items }) : {};
  const templates = namesIn(workspace, 'agent_prompts').map((template) => ({
    label: template,
    value: { ...choice, template },
  }));
  return choice && templates.length > 0
    ? pick({ title: 'Which prompt template?', items: [{ label: 'None', value: choice }, ...templates] })
    : choice;
}

function sayStarted(worktrees: readonly Worktree[]): void {
  const where = firstFew(worktrees.map(({ label }) => label));
  say(
    'success',
    `${worktrees.length > 1 ? 'Agents are' : 'An agent is'} at work in ${where}. ${keyOf('agent-peek')} peeks, and ${keyOf('session-tmux')} goes there.`,
  );
}
