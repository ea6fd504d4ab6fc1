import { LwtError } from '../../base/errors.ts';
import { fromUser } from '../../config/approved.ts';
import { isBranchName, readBranches } from '../../git/branches.ts';
import { shellArgv, thenShell } from '../../launchers/shell.ts';
import { tmux } from '../../launchers/tmux.ts';
import { writeAtomically } from '../../storage/atomic-write.ts';
import { userStatePath } from '../../storage/record-file.ts';
import { firstWord, requireProgram } from '../../system/find-program.ts';
import { DEFAULT_SESSION } from '../commands/command-table.ts';
import { planSession } from '../commands/sessions.ts';
import { worktreeVariables } from '../commands/variables.ts';
import { type Created, type CreateRequest, createWorktree } from '../create/create.ts';
import { generatedName } from '../create/name-suggestions.ts';
import { withPrefix } from '../create/naming.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

const WORDS_IN_NAME = 5;

/** Creates a worktree and starts `agent_command` there, in the tmux session that `t` goes to. */
export async function runAgent(
  workspace: Workspace,
  prompt: string,
  request: Partial<CreateRequest>,
  ui: Ui,
): Promise<Created & { session?: string }> {
  const command = workspace.config.settings.agent_command.trim();
  if (prompt.trim() === '')
    throw new LwtError('usage', 'The prompt is empty', { hint: 'Say what the agent should do.' });
  requireProgram('tmux');
  if (/^[\w-]+$/.test(firstWord(command)))
    requireProgram(firstWord(command), 'Install it, or set agent_command in the config.');
  const name = request.name ?? (await unusedName(workspace, prompt));
  const created = await createWorktree(
    workspace,
    { ...request, name, metadata: { description: prompt.trim().split('\n')[0], note: prompt.trim() } },
    ui,
  );
  if (created.setUpFailure) return created;
  const { worktree } = created;
  // Through a file: tmux limits a command's length, and the prompt must never be read as shell code.
  const file = userStatePath('prompts', `${Date.now()}-${process.pid}`);
  writeAtomically(file, prompt.startsWith('-') ? ` ${prompt}` : prompt);
  const script = `export LWT_PROMPT="$(cat "$1")"; rm -f "$1"; ${command}${command.includes('LWT_PROMPT') ? '' : ' "$LWT_PROMPT"'}`;
  const plan = planSession(
    workspace,
    worktree,
    tmux,
    fromUser(DEFAULT_SESSION),
    await worktreeVariables(workspace, worktree),
  );
  await tmux.create({
    ...plan,
    windows: [
      { name: 'agent', panes: [{ cwd: worktree.path, argv: thenShell(shellArgv(fromUser(script), file)) }] },
    ],
  });
  return { ...created, session: plan.name };
}

async function unusedName({ repository, config }: Workspace, prompt: string): Promise<string> {
  const branches = await readBranches(repository);
  const start = generatedName(prompt.toLowerCase()).split('-').slice(0, WORDS_IN_NAME).join('-') || 'agent';
  for (let number = 1; ; number++) {
    const name = number === 1 ? start : `${start}-${number}`;
    if (![name, withPrefix(name, config.settings)].some((each) => isBranchName(branches, each))) return name;
  }
}
