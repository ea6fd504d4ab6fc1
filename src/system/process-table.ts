import { readdirSync, readlinkSync } from 'node:fs';
import { LwtError } from '../base/errors.ts';
import { describeProcess, type RunningProcess } from './describe-process.ts';
import { capture } from './process.ts';

export async function allProcesses(): Promise<RunningProcess[]> {
  return process.platform === 'linux' ? fromProc() : fromLsof();
}

/** Leaves out lwt, the shell that started it, and whatever runs along with it. */
export function strangers(processes: RunningProcess[]): RunningProcess[] {
  const ancestors = ancestry(processes, process.pid);
  return processes.filter((each) => !ancestors.includes(each) && each.group !== ancestors[0]?.group);
}

/** The process and its parents, nearest first. */
function ancestry(processes: RunningProcess[], pid: number): RunningProcess[] {
  const found = processes.find((each) => each.pid === pid);
  return found && found.parent !== pid ? [found, ...ancestry(processes, found.parent)] : [];
}

function fromProc(): RunningProcess[] {
  return readdirSync('/proc').flatMap((entry) => {
    const found = /^\d+$/.test(entry) ? describeProcess(Number(entry)) : undefined;
    try {
      return found ? { ...found, cwd: readlinkSync(`/proc/${entry}/cwd`) } : [];
    } catch {
      return found ?? [];
    }
  });
}

export async function fromLsof(): Promise<RunningProcess[]> {
  // It exits with 1 when it could not look at some process, which is usual.
  const { stdout, stderr } = await capture(['lsof', '-w', '-n', '-d', 'cwd', '-F', 'pgRcn'], {
    timeoutMs: 15_000,
  });
  const processes = stdout
    .split(/^(?=p\d+$)/m)
    .filter(Boolean)
    .map((record): RunningProcess => {
      const field = (letter: string): string | undefined =>
        new RegExp(`^${letter}(.*)$`, 'm').exec(record)?.[1];
      return {
        pid: Number(field('p')),
        parent: Number(field('R')),
        group: Number(field('g')),
        name: field('c') ?? '',
        cwd: field('n'),
      };
    });
  if (processes.length === 0) throw new LwtError('failed', 'lsof listed no processes', { details: stderr });
  return processes;
}
