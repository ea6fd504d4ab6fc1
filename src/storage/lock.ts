import { lstatSync, mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { debug } from '../base/debug-log.ts';
import { LwtError, systemErrorCode } from '../base/errors.ts';
import { shortHash } from '../base/short-hash.ts';
import { stateFolder } from '../base/user-folders.ts';

const DEFAULT_PATIENCE_MS = 20_000;
/** A holder on another host cannot be asked whether it lives, so age decides. */
const FOREIGN_LOCK_LIFETIME_MS = 600_000;

/**
 * Runs `work` while no other lwt holds `path`. The lock is a symlink that names its holder: it is
 * created whole in one system call, and is free again the moment a killed holder is gone.
 */
export async function withLock<Result>(
  path: string,
  work: () => Result | Promise<Result>,
  patienceMs = DEFAULT_PATIENCE_MS,
): Promise<Result> {
  mkdirSync(dirname(path), { recursive: true });
  const deadline = Date.now() + patienceMs;
  while (!tryLock(path)) {
    if (Date.now() >= deadline) {
      throw new LwtError('failed', `Another lwt (${holderOf(path) ?? 'just finished'}) holds ${path}`, {
        hint: 'Wait for it to finish, then try again.',
      });
    }
    await delay(5 + Math.random() * 20);
  }
  try {
    return await work();
  } finally {
    rmSync(path, { force: true });
  }
}

export function isLocked(path: string): boolean {
  return holderOf(path) !== undefined && !isAbandoned(path);
}

export function isProcessAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return systemErrorCode(error) === 'EPERM';
  }
}

function tryLock(path: string): boolean {
  if (claim(path)) return true;
  // Only one process may clear a dead holder's lock, or a second could clear the first's new one.
  const clearing = `${path}.clearing`;
  if (!isAbandoned(path) || !tryLock(clearing)) return false;
  try {
    if (isAbandoned(path)) rmSync(path, { force: true, recursive: true });
  } finally {
    rmSync(clearing, { force: true });
  }
  return claim(path);
}

function claim(path: string): boolean {
  try {
    symlinkSync(`${process.pid}@${machineName()}`, path);
    return true;
  } catch (error) {
    if (systemErrorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(path: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  if (!stats.isSymbolicLink()) return true;
  const holder = holderOf(path);
  if (holder === undefined) return false;
  const [pid, host] = holder.split('@');
  const age = Date.now() - stats.mtimeMs;
  if (host !== machineName() && host !== hostname()) return age > FOREIGN_LOCK_LIFETIME_MS;
  const predatesBoot = age > uptime() * 1000 + 1000;
  // Reading again rules out a holder that released and exited between the two looks.
  return (predatesBoot || !isProcessAlive(Number(pid))) && holderOf(path) === holder;
}

function holderOf(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** A Mac's host name changes with the network, so there a name is made up once and kept. */
function machineName(): string {
  if (process.platform !== 'darwin') return hostname();
  const path = join(stateFolder(), 'machine');
  try {
    if (holderOf(path) === undefined) {
      mkdirSync(stateFolder(), { recursive: true });
      symlinkSync(`mac-${shortHash(`${hostname()} ${Date.now()} ${process.pid}`)}`, path);
    }
  } catch (error) {
    debug(error);
  }
  return holderOf(path) ?? hostname();
}
