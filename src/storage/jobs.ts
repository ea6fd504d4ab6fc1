import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { isProcessAlive } from './lock.ts';

/** A hook whose output and result are kept: one that runs in the background, or a baseline test. */
export interface Job {
  name: string;
  state: 'running' | 'passed' | 'failed';
  log: string;
}

/** In git's folder for the worktree, so that they go to the trash with it. */
const JOBS_FOLDER = 'lwt-jobs';

export function readJobs(adminDir: string): Job[] {
  const folder = join(adminDir, JOBS_FOLDER);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.state')) : [];
  return names.map((file) => {
    const name = basename(file, '.state');
    const [word, pid] = (readTextIfPresent(join(folder, file)) ?? '').split(' ');
    const isRunning = word === '' || (word === 'running' && isProcessAlive(Number(pid)));
    return {
      name,
      state: isRunning ? 'running' : word === '0' ? 'passed' : 'failed',
      log: join(folder, `${name}.log`),
    };
  });
}

/** Its files are this path with `.log`, and with `.state`: `running PID`, and then the exit code. */
export function newJobPath(adminDir: string, name: string): string {
  const path = join(adminDir, JOBS_FOLDER, name);
  mkdirSync(dirname(path), { recursive: true });
  rmSync(`${path}.state`, { force: true });
  return path;
}

/** A quick job may have written its result already. */
export function noteJobStarted(path: string, pid: number): void {
  try {
    writeFileSync(`${path}.state`, `running ${pid}`, { flag: 'wx' });
  } catch (error) {
    debug(error);
  }
}

export function noteJobEnded(path: string, exitCode: number, output: string): void {
  writeFileSync(`${path}.log`, output);
  writeFileSync(`${path}.state`, String(exitCode));
}

export function forgetJobs(adminDir: string): void {
  rmSync(join(adminDir, JOBS_FOLDER), { recursive: true, force: true });
}
