import type { Worktree } from '../../git/worktrees.ts';
import type { Pane } from '../../launchers/tmux-panes.ts';
import { paneTexts } from '../../launchers/tmux-panes.ts';
import type { AgentRecord } from '../../storage/agent-records.ts';
import { ancestry } from '../../system/process-table.ts';
import type { TerminalProcess } from '../../system/terminal-processes.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';
import type { Agent } from './agent-status.ts';
import { agentsIn, byUrgency } from './agent-status.ts';

/** A choice of Yes or No under a cursor, or the line of keys that agents put below their questions. */
const QUESTION =
  /[❯›●>] *\d\. (Yes|No|Allow)\b|\benter (to )?(confirm|select)\b.*\besc\b|⇆ select|\btab to amend\b/i;
/** Only on the last line, as an answer may end in these words too. */
const PLAIN_QUESTION = /[[(]y\/n[\])]\W*$/i;

const AT_WORK = /\besc (to )?interrupt\b|\besc to cancel, \d|\besc edit prompt\b/i;
const LOWEST_LINES = 10;
/** A question can stand for hours, and each look starts a process. */
const LOOK_LASTS_MS = { changing: 2000, settled: 4500 };

/** By session: the event that was looked into, what its pane showed, and what came of it. */
const looks = new Map<string, { event: number; until: number; text?: string; isRunning: boolean }>();

export function stateOnScreen(text: string): 'waiting' | 'busy' | undefined {
  const lines = text
    .split('\n')
    .filter((line) => line.trim())
    .slice(-LOWEST_LINES);
  const shows = (sign: RegExp): boolean => lines.some((line) => sign.test(line));
  return shows(QUESTION) || PLAIN_QUESTION.test(lines.at(-1) ?? '')
    ? 'waiting'
    : shows(AT_WORK)
      ? 'busy'
      : undefined;
}

export function recordedPane({ tmuxPane, tmuxSocket }: AgentRecord): Pane | undefined {
  return tmuxPane ? { target: tmuxPane, socket: tmuxSocket } : undefined;
}

/** As `agentsIn`, after a look at the panes and processes of those that wait. Without a sign of work, they still do. */
export async function agentsAsSeen(worktrees: readonly Worktree[]): Promise<Agent[]> {
  const agents = agentsIn(worktrees);
  const lookAt = ({ session, at }: Agent): ReturnType<typeof looks.get> =>
    looks.get(session)?.event === at ? looks.get(session) : undefined;
  const due = agents.filter(
    (agent) => agent.state === 'waiting' && Date.now() >= (lookAt(agent)?.until ?? 0),
  );
  const panes = new Map(due.map((agent) => [agent, recordedPane(agent)]));
  const texts = await paneTexts([...panes.values()].filter((pane) => pane !== undefined));
  let processes: TerminalProcess[] | undefined;
  for (const [agent, pane] of panes) {
    const text = pane && texts.get(pane);
    const shown = text === undefined ? undefined : stateOnScreen(text);
    const before = lookAt(agent);
    // An answer always changes the screen.
    const isSettled = text !== undefined && text === before?.text && !before.isRunning;
    let isRunning = shown === 'busy';
    if (!shown && !isSettled && agent.last?.command) {
      processes ??= await terminalProcesses().catch(() => []);
      isRunning = runsItsCommand(agent, processes);
    }
    const until = Date.now() + LOOK_LASTS_MS[isSettled ? 'settled' : 'changing'];
    looks.set(agent.session, { event: agent.at, until, text, isRunning });
  }
  return agents
    .map(
      (agent): Agent =>
        agent.state === 'waiting' && lookAt(agent)?.isRunning ? { ...agent, state: 'busy' } : agent,
    )
    .sort(byUrgency);
}

function runsItsCommand(
  { last: { command = '', runner } = {}, at }: Agent,
  processes: TerminalProcess[],
): boolean {
  return processes.some(
    (each) =>
      each.startedAt >= at - 1000 &&
      each.pid !== runner &&
      each.command.includes(command) &&
      ancestry(processes, each.pid).some(({ pid }) => pid === runner),
  );
}
