import { LwtError } from '../../base/errors.ts';
import type { Approved } from '../../config/approved.ts';
import { fromUser } from '../../config/approved.ts';
import { isBranchName, readBranches } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { shellArgv, thenShell } from '../../launchers/shell.ts';
import { addTmuxWindow, tmux } from '../../launchers/tmux.ts';
import { queueMessage } from '../../storage/agent-inbox.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import { userStatePath } from '../../storage/record-file.ts';
import { requireProgram } from '../../system/find-program.ts';
import { DEFAULT_SESSION } from '../commands/command-table.ts';
import { planSession } from '../commands/sessions.ts';
import { worktreeVariables } from '../commands/variables.ts';
import type { Created, CreateRequest } from '../create/create.ts';
import { createWorktree } from '../create/create.ts';
import { generatedName } from '../create/name-suggestions.ts';
import { slug, withPrefix } from '../create/naming.ts';
import { reread } from '../journal/transaction.ts';
import { failAfter } from '../remote/remote.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { requireFolder } from '../worktrees/find-worktree.ts';
import { briefing } from './briefing.ts';
import type { AgentChoice } from './presets.ts';
import { choosePresets, promptFor } from './presets.ts';
import { tmuxSessionOf } from './steer.ts';

const WORDS_IN_NAME = 5;
/** tmux limits a command's length, and the prompt must never be read as shell code. So it comes through a file. */
const WITH_PROMPT = 'LWT_PROMPT=$(cat "$0"); rm -f "$0"; export LWT_PROMPT; exec "$@"';

export interface Started extends Created {
  agent: string;
  session?: string;
}

/** Gives each chosen agent a new worktree and the prompt. A failure leaves those running that have started. */
export async function runAgents(
  stale: Workspace,
  prompt: string,
  request: Partial<CreateRequest> & AgentChoice,
  ui: Ui,
): Promise<Started[]> {
  if (prompt.trim() === '')
    throw new LwtError('usage', 'The prompt is empty', { hint: 'Say what the agent should do.' });
  requireProgram('tmux');
  const presets = await choosePresets(stale, request, ui);
  const { agents: _agents, team: _team, template: _template, ...creation } = request;
  const stem =
    request.name ??
    (generatedName(prompt.toLowerCase()).split('-').slice(0, WORDS_IN_NAME).join('-') || 'agent');
  const metadata = { description: prompt.trim().split('\n')[0], note: prompt.trim() };
  const started: Started[] = [];
  for (const preset of presets) {
    const workspace = await reread(stale);
    const name =
      presets.length > 1
        ? await unusedName(workspace, `${stem}-${slug(preset.name)}`)
        : (request.name ?? (await unusedName(workspace, stem)));
    const created = await createWorktree(workspace, { ...creation, name, metadata }, ui).catch(
      failAfter('Started', started, ui),
    );
    const session = created.setUpFailure
      ? undefined
      : await launch(workspace, created.worktree, preset.command, promptFor(preset, prompt));
    started.push({ ...created, agent: preset.name, session });
  }
  return started;
}

/** Starts an agent in a worktree that exists, and tells it what that is about. Resolves with the tmux session. */
export async function startAgentIn(
  workspace: Workspace,
  worktree: Worktree,
  request: AgentChoice & { prompt?: string; resumes?: boolean },
  ui: Ui,
): Promise<string> {
  requireFolder(worktree);
  requireProgram('tmux');
  const [preset] = await choosePresets(workspace, request, ui);
  const command = request.resumes ? preset.resume : preset.command;
  if (!command)
    throw new LwtError('config', `lwt does not know how to resume ${preset.name}`, {
      hint: 'Give it a resume command in agent_presets.',
    });
  const task =
    request.prompt?.trim() ||
    (request.resumes
      ? 'Go on where you left off.'
      : 'Read this, change nothing yet, and wait for my instructions.');
  const text = `${promptFor(preset, task)}\n\n${await briefing(workspace, worktree)}`;
  if (request.resumes && preset.resumesSilently) {
    queueMessage(worktree.adminDir, { text });
    ui.notice(
      `${preset.name} takes no prompt when it resumes. It gets this one with the first that you type.`,
    );
  }
  return launch(workspace, worktree, command, text);
}

/** In the tmux session that `t` goes to. */
async function launch(
  workspace: Workspace,
  worktree: Worktree,
  command: Approved<string>,
  prompt: string,
): Promise<string> {
  const file = userStatePath('prompts', `${Date.now()}-${process.pid}`);
  writeAtomically(file, prompt.startsWith('-') ? ` ${prompt}` : prompt);
  const pane = {
    cwd: worktree.path,
    argv: thenShell(['/bin/sh', '-c', WITH_PROMPT, file, ...shellArgv(command)]),
  };
  const running = await tmuxSessionOf(workspace, worktree);
  if (running) {
    await addTmuxWindow(running, 'agent', pane);
    return running;
  }
  const plan = planSession(
    workspace,
    worktree,
    tmux,
    fromUser(DEFAULT_SESSION),
    await worktreeVariables(workspace, worktree),
  );
  await tmux.create({ ...plan, windows: [{ name: 'agent', panes: [pane] }] });
  return plan.name;
}

async function unusedName({ repository, config }: Workspace, stem: string): Promise<string> {
  const branches = await readBranches(repository);
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}-${number}`;
    if (![name, withPrefix(name, config.settings)].some((each) => isBranchName(branches, each))) return name;
  }
}
