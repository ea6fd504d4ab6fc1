import { readdirSync, readlinkSync } from 'node:fs';
import { LwtError } from '../base/errors.ts';
import { describeProcess, type RunningProcess } from './describe-process.ts';
import { capture } from './process.ts';

export async function allProcesses(): Promise<RunningProcess[]> {
  return process.platform === 'linux' ? fromProc() : fromLsof();
}

/** Leaves out lwt, what started it, what it has started, and the rest of its pipeline. */
export function unrelatedProcesses(processes: RunningProcess[]): RunningProcess[] {
  const ancestors = ancestry(processes, process.pid);
  const group = processes.filter((each) => each.group === ancestors[0]?.group && !ancestors.includes(each));
  // A script has no job control, so what it has left running in the background is in the same group.
  const companions = process.platform === 'linux' ? pipelineAmong(group) : group;
  return processes.filter(
    (each) =>
      !ancestors.includes(each) &&
      !companions.includes(each) &&
      !(group.includes(each) && each.parent === process.pid),
  );
}

function pipelineAmong(candidates: RunningProcess[]): RunningProcess[] {
  const pipesOf = (pid: number, descriptors: number[]): string[] =>
    descriptors
      .flatMap((descriptor) => linkTarget(`/proc/${pid}/fd/${descriptor}`) ?? [])
      .filter((target) => /^(pipe|socket):/.test(target));
  const follow = (own: number[], theirs: number[]): RunningProcess[] => {
    const [pipes, found] = [new Set(pipesOf(process.pid, own)), new Set<RunningProcess>()];
    for (const pipe of pipes)
      for (const each of candidates.filter(({ pid }) => pipesOf(pid, theirs).includes(pipe))) {
        found.add(each);
        for (const next of pipesOf(each.pid, own)) pipes.add(next);
      }
    return [...found];
  };
  return [...follow([1, 2], [0]), ...follow([0], [1])];
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** The process and its parents, nearest first. */
export function ancestry<Item extends { pid: number; parent: number }>(
  processes: Item[],
  pid: number,
): Item[] {
  const found = processes.find((each) => each.pid === pid);
  return found && found.parent !== pid ? [found, ...ancestry(processes, found.parent)] : [];
}

function fromProc(): RunningProcess[] {
  return readdirSync('/proc').flatMap((entry) => {
    const found = /^\d+$/.test(entry) ? describeProcess(Number(entry)) : undefined;
    return found ? { ...found, cwd: linkTarget(`/proc/${entry}/cwd`) } : [];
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
        cwd: unescaped(field('n')),
      };
    });
  if (processes.length === 0) throw new LwtError('failed', 'lsof listed no processes', { details: stderr });
  return processes;
}

/** Outside a UTF-8 locale lsof writes each byte past ASCII as `\xNN`. */
function unescaped(path: string | undefined): string | undefined {
  return path?.replace(/(?:\\x[0-9a-f]{2})+|\\\\/gi, (run) =>
    run === '\\\\' ? '\\' : Buffer.from(run.replaceAll('\\x', ''), 'hex').toString(),
  );
}
