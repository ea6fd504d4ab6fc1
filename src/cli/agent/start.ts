import { LwtError } from '../../base/errors.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { currentWorktree } from '../../git/worktrees.ts';
import type { AgentChoice } from '../../operations/agents/presets.ts';
import { runAgents, startAgentIn } from '../../operations/agents/run-agent.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { CommandResult, CommandSpec, Invocation, OptionSpec } from '../command.ts';
import { HOOK_OPTIONS, hookOptions, TRUST_OPTION, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { creationResult } from '../creation.ts';
import { openWorkspace, openWorktree } from '../open.ts';
import { printMessage } from '../output.ts';

const TEMPLATE_OPTION: OptionSpec = {
  flags: '--template <name>',
  description: 'Wrap the prompt in this one of agent_prompts',
};

export const startCommands: CommandSpec[] = [
  {
    name: 'run',
    summary:
      'Create a worktree for each agent, start it there in a background tmux session, and print the path',
    arguments: [{ syntax: '<prompt>', description: 'What the agent should do' }],
    options: [
      {
        flags: '--agent <name>',
        description: 'A built-in agent or a preset, instead of agent_command; may be repeated',
      },
      { flags: '--team <name>', description: 'Every agent of this one of agent_teams' },
      TEMPLATE_OPTION,
      { flags: '--name <name>', description: "The branch; the prompt's first words when left out" },
      {
        flags: '--from-branch <ref>',
        description: 'Start from this branch, tag or commit',
        complete: 'branch',
      },
      ...HOOK_OPTIONS,
    ],
    examples: [
      'lwt agent run "Make the search ignore accents"',
      'lwt agent run "Fix the login" --agent claude --agent codex',
    ],
    async run(invocation) {
      const { value } = invocation;
      const workspace = await openWorkspace(invocation, 'change');
      const request = {
        ...hookOptions(invocation),
        ...choiceOf(invocation),
        origin: currentWorktree(workspace.worktrees),
        name: value('name'),
        from: value('from-branch'),
      };
      const ui = commandLineUi();
      const results: CommandResult[] = [];
      for (const started of await runAgents(workspace, invocation.args[0] ?? '', request, ui)) {
        const { agent, session = null } = started;
        if (session) printMessage(`${agent} is running in the tmux session ${session}.`);
        const result = await creationResult(invocation, workspace, started, ui);
        results.push({ ...result, json: { ...(result.json as object), agent, session } });
      }
      return {
        json:
          results.length > 1 || invocation.has('team') ? results.map(({ json }) => json) : results[0]?.json,
        text: results.map(({ text }) => text).join('\n'),
        exitCode: results.find(({ exitCode }) => exitCode)?.exitCode,
      };
    },
  },
  {
    name: 'start',
    summary: 'Start an agent in a worktree that exists, with its note and its place in the stack as context',
    arguments: [
      WORKTREE_ARGUMENT,
      { syntax: '[prompt]', description: 'What the agent should do; else it waits for you' },
    ],
    options: [
      { flags: '--agent <name>', description: 'A built-in agent or a preset, instead of agent_command' },
      { flags: '--resume', description: 'Go on with its last conversation there' },
      TEMPLATE_OPTION,
      TRUST_OPTION,
    ],
    examples: ['lwt agent start login "Add the missing tests"', 'lwt agent start login --resume'],
    async run(invocation) {
      if (invocation.values('agent').length > 1)
        throw new LwtError('usage', 'One agent can be started at a time', { hint: 'Give --agent once.' });
      const { workspace, worktree } = await openWorktree(invocation);
      const request = {
        ...choiceOf(invocation),
        prompt: invocation.args[1],
        resumes: invocation.has('resume'),
      };
      const session = await startAgentIn(workspace, worktree, request, commandLineUi());
      return {
        json: { ...worktreeIdentityJson(worktree), session },
        text: sanitize(`The agent is running in the tmux session ${session}.`),
      };
    },
  },
];

function choiceOf({ value, values, has }: Invocation): AgentChoice {
  return { agents: values('agent'), team: value('team'), template: value('template'), trusts: has('trust') };
}
