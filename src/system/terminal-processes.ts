import { captureOrFail } from './process.ts';

export interface TerminalProcess {
  pid: number;
  parent: number;
  /** Its device, such as `/dev/pts/3`. */
  terminal: string | undefined;
  /** What is typed there goes to it. */
  isInFront: boolean;
  /** To the second. */
  startedAt: number;
  command: string;
}

const ROW = /^ *(\d+) +(\d+) +(\S+) +(\S+) +([\d:-]+) +(.*)$/gm;

export async function terminalProcesses(): Promise<TerminalProcess[]> {
  const columns = ['pid', 'ppid', 'tty', 'stat', 'etime', 'args'].flatMap((name) => ['-o', `${name}=`]);
  const now = Date.now();
  const table = await captureOrFail(['ps', '-A', '-ww', ...columns], { timeoutMs: 15_000 });
  return [...table.matchAll(ROW)].flatMap(
    ([, pid, parent, device = '', state = '', elapsed = '', command = '']) => {
      const [seconds = 0, minutes = 0, hours = 0, days = 0] = elapsed.split(/[:-]/).map(Number).reverse();
      return state.startsWith('Z')
        ? []
        : {
            pid: Number(pid),
            parent: Number(parent),
            terminal: device.startsWith('?') ? undefined : `/dev/${device}`,
            isInFront: state.includes('+') && !state.startsWith('T'),
            startedAt: now - 1000 * (((days * 24 + hours) * 60 + minutes) * 60 + seconds),
            command,
          };
    },
  );
}
