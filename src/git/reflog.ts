import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { branchRef } from './branches.ts';
import { gitRecords } from './run.ts';
import { branchOf, type Checkout } from './worktrees.ts';

/** Moves that make no commit: catching up with another branch, or starting over from it. */
const PASSIVE_MOVE = /^(branch: |reset: |checkout: |$)|: fast-forward$/i;

/** Whether commits were ever made on a worktree's branch; undefined when its reflog cannot tell. */
export async function hasHadOwnCommit(commonDir: string, worktree: Checkout): Promise<boolean | undefined> {
  const branch = branchOf(worktree);
  const messages = await reflogMessages(commonDir, worktree);
  const moves = messages.filter((message) => !PASSIVE_MOVE.test(message));
  // A rebase makes new commits only out of ones that were already there.
  if (moves.some((message) => !/^(rebase|pull.*(\(finish\)|by lwt))/.test(message))) return true;
  if (!branch) return messages.length > 0 ? false : undefined;
  const origin = /^branch: Created from (.+)$/.exec(messages[0] ?? '')?.[1];
  // A copy of the remote branch of that name, or a pull, may have brought commits made elsewhere.
  const mayHaveFetchedWork =
    origin?.endsWith(`/${branch}`) || messages.some((message) => message.startsWith('pull'));
  return origin === undefined || mayHaveFetchedWork ? undefined : false;
}

/** Oldest first. Read from the file where there is one, to spare a process per worktree. */
async function reflogMessages(commonDir: string, worktree: Checkout): Promise<string[]> {
  const branch = branchOf(worktree);
  if (existsSync(join(commonDir, 'reftable'))) {
    const args = [
      'log',
      '-g',
      '--no-show-signature',
      '--format=%gs',
      branch ? branchRef(branch) : 'HEAD',
      '--',
    ];
    return (await gitRecords({ commonDir: worktree.adminDir }, args, '\n', { accept: 'any' })).reverse();
  }
  const file = branch ? join(commonDir, 'logs', branchRef(branch)) : join(worktree.adminDir, 'logs/HEAD');
  const log = readTextIfPresent(file);
  return log ? log.split('\n').map((line) => line.split('\t')[1] ?? '') : [];
}
