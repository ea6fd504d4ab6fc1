import { readFileSync } from 'node:fs';

export interface RunningProcess {
  pid: number;
  parent: number;
  group: number;
  name: string;
  hasTerminal?: boolean;
  /** Absent when the system will not say, as for other users' processes. */
  cwd?: string;
}

/** Undefined when it has gone, and on systems without `/proc`. */
export function describeProcess(pid: number): RunningProcess | undefined {
  try {
    const [, name = '', parent, group, device] =
      /\((.*)\) \S (\d+) (\d+) \d+ (\d+)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? [];
    return { pid, name, parent: Number(parent), group: Number(group), hasTerminal: device !== '0' };
  } catch {
    return undefined;
  }
}
