import { join } from 'node:path';
import { readTextIfPresent } from '../base/paths.ts';
import { writeAtomically } from '../storage/atomic-write.ts';
import { usesReftable } from './admin-folders.ts';
import { branchRef } from './branches.ts';
import { readRef, swapRef } from './refs.ts';
import { type GitPlace, gitRecords, NO_HOOKS, runGit } from './run.ts';
import { branchOf, type Checkout } from './worktrees.ts';

export interface ReflogEntry {
  commit: string;
  message: string;
}

/** What the reflog says of a move that undo made. */
export const UNDO_MESSAGE = 'reset: lwt undo';

/** Starts the reflog's message when a branch is put back on its base. */
export const STARTING_OVER = 'start over';
/** Moves that make no commit: catching up with another branch, or starting over from it. */
const PASSIVE_MOVE = /^(branch: |reset: |checkout: |$)|: fast-forward$/i;
const MOST_READ = 2000;
const MOST_REPLAYED = 200;

/** Whether commits were ever made on a worktree's branch; undefined when its reflog cannot tell. */
export async function hasHadOwnCommit(commonDir: string, worktree: Checkout): Promise<boolean | undefined> {
  const branch = branchOf(worktree);
  const messages = sinceStartingOver(await reflogMessages(commonDir, worktree));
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

/** A branch that was put back on its base is as good as new, unless that has been undone. */
function sinceStartingOver(messages: string[]): string[] {
  const at = messages.findLastIndex((message) => message.startsWith(`${STARTING_OVER} by lwt`));
  const later = messages.slice(at + 1);
  const isUndone = later.filter((message) => message === UNDO_MESSAGE).length % 2 === 1;
  return at === -1 || isUndone ? messages : ['branch: Created from its base', ...later];
}

export async function formerNames(commonDir: string, worktree: Checkout): Promise<string[]> {
  return (await reflogMessages(commonDir, worktree)).flatMap(
    (message) => /^Branch: renamed refs\/heads\/(\S+) to /.exec(message)?.[1] ?? [],
  );
}

/** Newest first. Empty for a ref that has no reflog. */
export async function readReflog(place: GitPlace, ref: string, most = MOST_READ): Promise<ReflogEntry[]> {
  const lines = await walk(place, ref, most, '--format=%H %gs');
  return lines.map((line) => ({
    commit: line.slice(0, line.indexOf(' ')),
    message: line.slice(line.indexOf(' ') + 1),
  }));
}

/** A branch's reflog in the form of git's file, to be given to `recreateBranch`. */
export async function exportReflog(commonDir: string, ref: string): Promise<string | undefined> {
  if (!usesReftable(commonDir)) return readTextIfPresent(join(commonDir, 'logs', ref));
  const lines = await walk(
    { commonDir },
    ref,
    MOST_REPLAYED,
    '--date=raw',
    '--format=%H %H %gn <%ge> %gd%x09%gs',
  );
  return (
    lines
      .reverse()
      .map((line) => line.replace(/> \S+@\{(\d+ \S+)\}\t/, '> $1\t'))
      .join('\n') || undefined
  );
}

/** Makes a deleted branch again, with the reflog that it had. Fails if it exists. */
export async function recreateBranch(
  commonDir: string,
  ref: string,
  commit: string,
  reflog: string,
): Promise<void> {
  const repository = { commonDir };
  if (!usesReftable(commonDir)) {
    await swapRef(repository, ref, null, commit, UNDO_MESSAGE);
    return writeAtomically(join(commonDir, 'logs', ref), `${reflog}\n`, 0o644);
  }
  // Such a reflog can only be written by making each move. A spare name keeps the way there out of sight.
  const spare = 'lwt-restoring';
  const update = [...NO_HOOKS, 'update-ref', '--create-reflog'];
  await runGit(repository, [...NO_HOOKS, 'update-ref', '-d', branchRef(spare)]);
  for (const line of reflog.split('\n')) {
    const [, id = '', name, email, date, message] =
      /^\w+ (\w+) (.*) <(.*)> (\d+ \S+)\t(.*)$/.exec(line) ?? [];
    const env = { GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email, GIT_COMMITTER_DATE: `@${date}` };
    await runGit(repository, [...update, ...(message ? ['-m', message] : []), branchRef(spare), id], {
      env,
      accept: 'any',
    });
  }
  await runGit(repository, [...update, '-m', UNDO_MESSAGE, branchRef(spare), commit]);
  await runGit(repository, ['branch', '--move', '--', spare, ref.slice(branchRef('').length)]);
}

function walk(place: GitPlace, ref: string, most: number, ...format: string[]): Promise<string[]> {
  const args = ['log', '-g', '--no-show-signature', `--max-count=${most}`, ...format, ref, '--'];
  return gitRecords(place, args, '\n', { accept: [128] });
}

/** Oldest first. Read from the file where there is one, to spare a process per worktree. */
async function reflogMessages(commonDir: string, worktree: Checkout): Promise<string[]> {
  const branch = branchOf(worktree);
  const ref = branch ? branchRef(branch) : 'HEAD';
  if (usesReftable(commonDir))
    return (await readReflog({ commonDir: worktree.adminDir }, ref)).map(({ message }) => message).reverse();
  const log = readTextIfPresent(join(branch ? commonDir : worktree.adminDir, 'logs', ref));
  return log ? log.split('\n').map((line) => line.split('\t')[1] ?? '') : [];
}

/** The commits that a branch has been at, but for what an undone pull brought and whatever was undone with it. */
export function commitsKnowinglyHad(newestFirst: readonly ReflogEntry[]): string[] {
  const made = newestFirst.filter(({ message }) => message !== UNDO_MESSAGE);
  const had = new Set<ReflogEntry>();
  const inForce: ReflogEntry[] = [];
  let undone: ReflogEntry[] = [];
  for (const entry of newestFirst.toReversed()) {
    const isThere = ({ commit }: ReflogEntry): boolean => commit === entry.commit;
    const backAt = inForce.findLastIndex(isThere);
    // A redo has the same message as an undo, and leads to a commit that is no longer in force.
    const forward = entry.message !== UNDO_MESSAGE ? entry : backAt === -1 ? made.find(isThere) : undefined;
    undone = forward ? [] : [...inForce.splice(backAt + 1), ...undone];
    if (forward) {
      inForce.push(forward);
      had.add(forward);
    }
    const pull = undone.findIndex(({ message }) => message.startsWith('pull'));
    if (pull !== -1) for (const each of undone.slice(pull)) had.delete(each);
  }
  return [...had].map(({ commit }) => commit);
}

/** Where HEAD was at a time, in milliseconds since 1970. */
export function commitAt(place: GitPlace, time: number): Promise<string | null> {
  // The reflog counts whole seconds, and what happened in that very second may have come later.
  return readRef(place, `HEAD@{${Math.floor(time / 1000) - 1}}`);
}
