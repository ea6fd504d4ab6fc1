import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const MS_PER_TICK = 10;

/** CPU time of a process and of the children it has waited for. */
export function cpuMilliseconds(pid: number): number {
  if (process.platform !== 'linux') {
    const time = execFileSync('ps', ['-S', '-o', 'time=', '-p', String(pid)], { encoding: 'utf8' });
    return time.split(':').reduce((total, part) => total * 60 + Number(part), 0) * 1000;
  }
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  return fields.slice(11, 15).reduce((total, ticks) => total + Number(ticks), 0) * MS_PER_TICK;
}

/** Resident memory. Only Linux keeps the peak; elsewhere both are the present size. */
export function memoryMegabytes(pid: number): { now: number; peak: number } {
  if (process.platform !== 'linux') {
    const now = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) / 1024;
    return { now, peak: now };
  }
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const field = (name: string): number => Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
  return { now: field('VmRSS'), peak: field('VmHWM') };
}
