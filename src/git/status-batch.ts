import { statSync } from 'node:fs';
import { join } from 'node:path';
import { explainError } from '../base/errors.ts';
import { branchRef } from './branches.ts';
import { type GitOptions, gitText, needsGitDir, runGit } from './run.ts';
import { readStatusOutput, STATUS_ARGS } from './status.ts';
import type { Worktree } from './worktrees.ts';

const BATCH = { smallest: 3, largest: 7 };
const MOST_READ_SINGLY = 8;
/** About 20,000 files. Beyond it, starting git is a small part of the cost. */
const LARGEST_BATCHED_INDEX = 2_000_000;
const BATCH_TIMEOUT_MS = 2000;
const FIRST_HEADER = '\0# branch.oid ';
/** Unlike `git for-each-repo`, this takes the status that is running with it when it is stopped. */
const STATUS_LOOP = `trap 'kill $!; exit 1' INT TERM HUP; for path; do git -C "$path" ${STATUS_ARGS.join(' ')} & wait $! || exit; done; :`;

/** Where statuses are that slow, a batch saves nothing, and each that times out starts several gits at once. */
let hasBatchTimedOut = false;

/** How many of the `waiting` worktrees, out of `total`, to read with one process. A few are best read singly, in parallel. */
export function statusBatchSize(sample: Worktree, waiting: number, total: number): number {
  const indexSize = statSync(join(sample.adminDir, 'index'), { throwIfNoEntry: false })?.size ?? 0;
  if (hasBatchTimedOut || indexSize > LARGEST_BATCHED_INDEX || total <= MOST_READ_SINGLY) return 1;
  // Smaller toward the end, so that the last ones finish together.
  return Math.max(BATCH.smallest, Math.min(BATCH.largest, Math.floor(waiting / 4)));
}

/**
 * Each worktree's status. Forking Node costs a third as much as the status itself, so git is asked to
 * go through them. If any fails or stalls, each is read by itself, and only that one's promise rejects.
 */
export function readStatusOutputs(worktrees: readonly Worktree[], options: GitOptions): Promise<Buffer>[] {
  const canBatch = worktrees.length > 1 && !worktrees.some(({ path }) => needsGitDir(path));
  const noteFailure = (error: unknown): undefined => {
    hasBatchTimedOut ||= explainError(error).code === 'unresponsive';
  };
  const together = canBatch ? readTogether(worktrees, options).catch(noteFailure) : undefined;
  return worktrees.map(async (worktree, index) => {
    const output =
      (await together)?.[index] ?? (await readStatusOutput(worktree.path, { ...options, yields: false }));
    return worktree.heldBranch ? Buffer.concat([output, await upstreamHeaders(worktree, options)]) : output;
  });
}

/** What `git status` would say of the upstream, if a rebase had not detached HEAD from the branch. */
async function upstreamHeaders({ path, heldBranch }: Worktree, options: GitOptions): Promise<Buffer> {
  const args = ['for-each-ref', '--format=%(upstream:short) %(upstream:track)', branchRef(heldBranch ?? '')];
  const [, upstream, track = ''] = /^(\S+) (.*)/.exec(await gitText({ path }, args, options)) ?? [];
  const count = (word: string): string => new RegExp(`${word} (\\d+)`).exec(track)?.[1] ?? '0';
  const counts = track === '[gone]' ? '' : `# branch.ab +${count('ahead')} -${count('behind')}\0`;
  return Buffer.from(upstream ? `# branch.upstream ${upstream}\0${counts}` : '');
}

async function readTogether(
  worktrees: readonly Worktree[],
  { signal, yields }: GitOptions,
): Promise<Buffer[] | undefined> {
  const args = [
    '-c',
    `alias.lwt-statuses=!${STATUS_LOOP}`,
    'lwt-statuses',
    ...worktrees.map(({ path }) => path),
  ];
  // Run outside any repository, whose location git would otherwise hand down to each status.
  const { stdout } = await runGit({ path: '/' }, args, { signal, yields, timeoutMs: BATCH_TIMEOUT_MS });
  const outputs: Buffer[] = [];
  for (let start = 0; start < stdout.length; ) {
    const end = stdout.indexOf(FIRST_HEADER, start) + 1 || stdout.length;
    outputs.push(stdout.subarray(start, end));
    start = end;
  }
  return outputs.length === worktrees.length ? outputs : undefined;
}
