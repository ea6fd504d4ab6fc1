import type { Pane } from '../../launchers/tmux-panes.ts';
import { paneOnTerminal, paneWithCursor } from '../../launchers/tmux-panes.ts';
import type { AgentRecord } from '../../storage/agent-records.ts';
import { readAgentRecord } from '../../storage/agent-records.ts';
import { ancestry } from '../../system/process-table.ts';
import type { TerminalProcess } from '../../system/terminal-processes.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';
import type { Agent } from './agent-status.ts';
import { stateOnScreen } from './look.ts';

/** A question follows the event before its tool within this time. */
const QUESTION_WITHIN_MS = 1000;
const SHELL = /^-?(\S*\/)?(a?sh|bash|dash|m?ksh|zsh|fish|nu|t?csh|pwsh|xonsh|elvish)( |$)/;
/** After flags that take no value comes a script's name, or the text of `-c`. */
const RUNS_SCRIPT = /^\S+( -[abceflnuvx]+| --(norc|noprofile|login|posix))* [^-+]/;
const TAKES_KEYS = /^(\S*\/)?(n?vim?|nano|pico|emacs\w*|hx|kak|micro|less|more|man|ssh|sudo|fzf)( |$)/;
/** A prompt's mark, and something after it. */
const DRAFT = /^[\s│┃]*[❯›>]\s+\S/;

export function mayBeAboutToAsk(agent: AgentRecord | undefined): boolean {
  return agent?.last?.isBeforeTool === true && Date.now() - agent.at < QUESTION_WITHIN_MS;
}

/** The pane in which keys would reach this agent's prompt right now, or the reason why there is none. */
export async function paneToTypeIn(agent: Agent | undefined, mustBeEmpty: boolean): Promise<Pane | string> {
  const processes = agent?.isAlive ? await terminalProcesses() : [];
  const running = processes.find(({ pid }) => pid === agent?.pid);
  // The id may have gone to a later process, or the agent may have made way for a shell.
  if (!agent || !running || running.startedAt > agent.at + 2000 || isInteractiveShell(running))
    return 'its agent is not running';
  const pane =
    running.terminal && !agent.isShared && (await paneOnTerminal(running.terminal, agent.tmuxSocket));
  if (!pane) return 'its agent is in no tmux pane that lwt can name';
  // An editor that the agent has opened is in its process group, and so in front as well.
  const hasLentTerminal = processes.some(
    (each) =>
      each.terminal === running.terminal &&
      each.isInFront &&
      (TAKES_KEYS.test(each.command) || isInteractiveShell(each)) &&
      ancestry(processes, each.parent).includes(running),
  );
  if (!running.isInFront || hasLentTerminal) return 'its agent is not in front in its pane';
  const { text, beforeCursor } = await paneWithCursor(pane);
  // Read last: the event before a tool is written before its question can appear.
  const latest = readAgentRecord(agent.agent, agent.session);
  const hasJustAsked = latest?.at !== agent.at && latest?.state === 'waiting';
  if (
    agent.state === 'waiting' ||
    stateOnScreen(text) === 'waiting' ||
    hasJustAsked ||
    mayBeAboutToAsk(latest)
  )
    return 'its agent is asking, or about to';
  return mustBeEmpty && DRAFT.test(beforeCursor) ? 'a prompt is half typed there' : pane;
}

function isInteractiveShell({ command }: TerminalProcess): boolean {
  return SHELL.test(command) && !RUNS_SCRIPT.test(command);
}
