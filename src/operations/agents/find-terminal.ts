import { basename } from 'node:path';
import { ownSocket, paneOnTerminal } from '../../launchers/tmux-panes.ts';
import type { AgentRecord } from '../../storage/agent-records.ts';
import { readAgentRecords } from '../../storage/agent-records.ts';
import { allProcesses } from '../../system/process-table.ts';
import type { TerminalProcess } from '../../system/terminal-processes.ts';
import { terminalProcesses } from '../../system/terminal-processes.ts';

export type Whereabouts = Pick<AgentRecord, 'pid' | 'tmuxPane' | 'tmuxSocket' | 'isShared'>;

/**
 * A daemon's hooks have the process and the pane of whichever terminal started it. The session's own is the one
 * that runs the agent in the session's folder. Where several could be, none is named.
 */
export async function findTerminal({
  agent,
  session,
  pid,
  cwd,
}: {
  agent: string;
  session: string;
  pid: number;
  cwd: string;
}): Promise<Whereabouts> {
  const [processes, located] = await Promise.all([terminalProcesses(), allProcesses()]).catch(
    () => [[], []] as [never[], never[]],
  );
  const here = new Set(located.filter((each) => each.cwd === cwd).map((each) => each.pid));
  const runsAgent = ({ command }: TerminalProcess): boolean =>
    command.split(' ', 2).some((word) => basename(word).replace(/\.\w+$/, '') === agent);
  const own = processes.filter((each) => each.pid === pid && each.terminal);
  const inFolder = processes.filter((each) => each.terminal && here.has(each.pid) && runsAgent(each));
  // A launcher and the program that it has started share a terminal.
  const candidates =
    own.length > 0 ? own : inFolder.filter(({ parent }) => !inFolder.some((each) => each.pid === parent));
  const taken = new Set(
    readAgentRecords()
      .filter((record) => record.session !== session)
      .map((record) => record.pid),
  );
  const [found, ...others] =
    candidates.length > 1 ? candidates.filter((each) => !taken.has(each.pid)) : candidates;
  if (!found?.terminal || others.length > 0) return { pid, isShared: true };
  const pane = await paneOnTerminal(found.terminal, ownSocket());
  return { pid: found.pid, tmuxPane: pane?.target, tmuxSocket: pane?.socket };
}
