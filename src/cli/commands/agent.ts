import { agentHomes, setUpHooks } from '../../agents/setup.ts';
import { exitCodes, explainError } from '../../base/errors.ts';
import { abbreviateHome } from '../../base/paths.ts';
import { plainTable } from '../../format/table.ts';
import { age } from '../../format/words.ts';
import { agentJson } from '../../format/worktree-json.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import { agentsIn } from '../../operations/agents/agent-status.ts';
import { runAgent } from '../../operations/agents/run-agent.ts';
import { repositoryTitle } from '../../operations/repository/open-repository.ts';
import {
  type CommandResult,
  type CommandSpec,
  HOOK_OPTIONS,
  hookOptions,
  type Invocation,
} from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { creationResult } from '../creation.ts';
import { openEverything, openWorkspace } from '../open.ts';
import { printMessage } from '../output.ts';

export const command: CommandSpec = {
  name: 'agent',
  summary: 'Follow and start coding agents',
  examples: ['lwt agent setup', 'lwt agent status'],
  subcommands: [
    {
      name: 'setup',
      summary: 'Add the hooks through which Claude Code and Codex tell lwt what they are doing',
      options: [
        { flags: '-n, --dry-run', description: 'Only say which files would change' },
        { flags: '--remove', description: 'Take the hooks out again' },
      ],
      examples: ['lwt agent setup --dry-run', 'lwt agent setup'],
      run: setUpAgents,
    },
    {
      name: 'status',
      summary: 'List the agents in every known repository',
      examples: ['lwt agent status'],
      run: status,
    },
    {
      name: 'run',
      summary:
        'Create a worktree, start agent_command there in a background tmux session, and print the path',
      arguments: [{ syntax: '<prompt>', description: 'What the agent should do' }],
      options: [
        { flags: '--name <name>', description: "The branch; the prompt's first words when left out" },
        {
          flags: '--from-branch <ref>',
          description: 'Start from this branch, tag or commit',
          complete: 'branch',
        },
        ...HOOK_OPTIONS,
      ],
      examples: ['lwt agent run "Make the search ignore accents"'],
      async run(invocation) {
        const workspace = await openWorkspace(invocation, 'change');
        const origin = currentWorktree(workspace.worktrees);
        const request = {
          ...hookOptions(invocation),
          origin,
          name: invocation.value('name'),
          from: invocation.value('from-branch'),
        };
        const ui = commandLineUi();
        const started = await runAgent(workspace, invocation.args[0] ?? '', request, ui);
        if (started.session) printMessage(`The agent is running in the tmux session ${started.session}.`);
        const result = await creationResult(invocation, workspace, started, ui);
        return { ...result, json: { ...(result.json as object), session: started.session ?? null } };
      },
    },
  ],
};

export async function setUpAgents({ has }: Invocation): Promise<CommandResult> {
  const outcomes = agentHomes().map((home) => {
    const { agent, file } = home;
    try {
      return { agent, file, changed: setUpHooks(home, has('remove'), has('dry-run')), error: null };
    } catch (error) {
      return { agent, file, changed: false, error: explainError(error).message };
    }
  });
  const verb = `${has('dry-run') ? 'would have hooks' : 'hooks'} ${has('remove') ? 'removed' : 'added'}`;
  for (const { error } of outcomes)
    if (error) printMessage(`lwt: ${error}. Correct it, then run this again.`);
  if (!has('remove') && !has('dry-run'))
    printMessage(
      'Codex asks you to trust new hooks; older versions need codex_hooks = true under [features].',
    );
  const text = outcomes
    .map(({ file, changed }) => `${abbreviateHome(file)}: ${changed ? verb : 'unchanged'}`)
    .join('\n');
  return { json: outcomes, text, exitCode: outcomes.some(({ error }) => error) ? exitCodes.config : 0 };
}

async function status(invocation: Invocation): Promise<CommandResult> {
  const found = (await openEverything(invocation)).flatMap(({ repository, worktrees }) =>
    agentsIn(worktrees).map((agent) => ({
      agent,
      repo: repositoryTitle(repository),
      worktree: worktrees.find(({ id }) => id === agent.worktreeId),
    })),
  );
  const rows = found.map(({ agent, repo, worktree }) => [
    agent.state,
    agent.agent,
    repo,
    worktree?.label ?? '',
    age(agent.at / 1000, Date.now() / 1000),
  ]);
  return {
    json: found.map(({ agent, repo, worktree }) => ({
      ...agentJson(agent),
      repo,
      name: worktree?.name,
      path: worktree?.path,
    })),
    text:
      plainTable(['State', 'Agent', 'Repository', 'Worktree', 'Since'], rows) ||
      'No agents. lwt agent setup lets them report.',
  };
}
