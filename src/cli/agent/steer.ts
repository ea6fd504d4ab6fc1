import { text as readAll } from 'node:stream/consumers';
import { sentSummary } from '../../format/agents.ts';
import { count } from '../../format/words.ts';
import { worktreeIdentityJson } from '../../format/worktree-json.ts';
import { paneText } from '../../launchers/tmux-panes.ts';
import { agentOf, paneToShow, sendToAgent } from '../../operations/agents/steer.ts';
import { waitForAgents } from '../../operations/agents/wait.ts';
import { findWorktrees } from '../../operations/worktrees/find-worktree.ts';
import { takeMessages } from '../../storage/agent-inbox.ts';
import { AGENT_STATES } from '../../storage/agent-records.ts';
import { sanitize, sanitizeBlock } from '../../terminal/sanitize.ts';
import type { CommandSpec, OptionSpec } from '../command.ts';
import { numberOption, WORKTREE_ARGUMENT } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { openWorkspace, openWorktree } from '../open.ts';

const AGENT_OPTION: OptionSpec = {
  flags: '--agent <name>',
  description: 'Which one, by name or session, where the worktree has several',
};

export const steerCommands: CommandSpec[] = [
  {
    name: 'send',
    summary: "Give text to a worktree's agent, or queue it for its next turn",
    arguments: [
      { syntax: '<name>', description: 'The worktree', complete: 'worktree' },
      { syntax: '[text...]', description: 'Read from stdin when left out' },
    ],
    options: [AGENT_OPTION, { flags: '--clear', description: 'Drop what is queued there instead' }],
    examples: [
      'lwt agent send login "Also cover the empty password"',
      'npm test 2>&1 | lwt agent send login',
    ],
    async run(invocation) {
      const { workspace, worktree } = await openWorktree(invocation);
      if (invocation.has('clear')) {
        const dropped = takeMessages(worktree.adminDir, () => true);
        return { json: { dropped }, text: `Dropped ${count(dropped.length, 'message')}.` };
      }
      const typed = invocation.args.slice(1).join(' ');
      const text =
        (typed === '' || typed === '-') && !process.stdin.isTTY ? await readAll(process.stdin) : typed;
      const sent = await sendToAgent(workspace, worktree, text, invocation.value('agent'));
      return {
        json: {
          ...worktreeIdentityJson(worktree),
          agent: sent.agent?.agent ?? null,
          outcome: sent.outcome,
          reason: sent.reason ?? null,
        },
        text: sanitize(sentSummary(worktree, sent)),
      };
    },
  },
  {
    name: 'wait',
    summary: 'Wait until the agents of some worktrees are no longer busy, and print their states',
    arguments: [
      {
        syntax: '[names...]',
        description: 'The worktrees; the current one when left out',
        complete: 'worktree',
      },
    ],
    options: [
      {
        flags: '--for <state>',
        description: 'Until this state, or its end; may be repeated',
        complete: AGENT_STATES,
      },
      { flags: '--any', description: 'Until the first is there' },
      { flags: '--timeout <seconds>', description: 'Then give up, with exit code 1' },
    ],
    examples: ['lwt agent wait login search --for done --timeout 900'],
    async run(invocation) {
      const seconds = numberOption(invocation, 'timeout');
      const workspace = await openWorkspace(invocation);
      const options = {
        states: invocation.values('for'),
        isAny: invocation.has('any'),
        timeoutMs: seconds && 1000 * seconds,
      };
      const waited = await waitForAgents(
        workspace,
        findWorktrees(workspace.worktrees, invocation.args),
        options,
        commandLineUi().signal,
      );
      return {
        json: waited.map(({ worktree, state }) => ({ ...worktreeIdentityJson(worktree), state })),
        text: waited.map(({ worktree, state }) => sanitize(`${worktree.label} ${state}`)).join('\n'),
      };
    },
  },
  {
    name: 'capture',
    summary: "Print what the agent's tmux pane shows",
    arguments: [WORKTREE_ARGUMENT],
    options: [
      AGENT_OPTION,
      { flags: '--lines <count>', description: 'The last so many lines, also those that have scrolled away' },
    ],
    examples: ['lwt agent capture login --lines 200'],
    async run(invocation) {
      const lines = Math.floor(numberOption(invocation, 'lines') ?? 0);
      const { workspace, worktree } = await openWorktree(invocation);
      const pane = await paneToShow(
        workspace,
        worktree,
        await agentOf(workspace, worktree, invocation.value('agent')),
      );
      const text = sanitizeBlock(
        (await paneText(pane, lines))
          .split('\n')
          .slice(-lines)
          .map((line) => line.trimEnd())
          .join('\n'),
      );
      return { json: { ...worktreeIdentityJson(worktree), text }, text };
    },
  },
];
