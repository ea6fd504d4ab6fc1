import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type GitOptions, needsGitDir, runGit } from './run.ts';
import { readStatusOutput, STATUS_ARGS } from './status.ts';
import type { Worktree } from './worktrees.ts';

const LARGEST_BATCH = 7;
/** About 20,000 files. Beyond it, starting git is a small part of the cost. */
const LARGEST_BATCHED_INDEX = 2_000_000;
const BATCH_TIMEOUT_MS = 2000;
const FIRST_HEADER = '\0# branch.oid ';

/** How many of `waiting` worktrees to read with one process. Few are best read singly, in parallel. */
export function statusBatchSize(sample: Worktree, waiting: number): number {
  const indexSize = statSync(join(sample.adminDir, 'index'), { throwIfNoEntry: false })?.size ?? 0;
  return indexSize > LARGEST_BATCHED_INDEX
    ? 1
    : Math.max(1, Math.min(LARGEST_BATCH, Math.floor(waiting / 5)));
}

/**
 * Each worktree's status. Forking Node costs a third as much as the status itself, so git is asked to
 * go through them. If any fails or stalls, each is read by itself, and only that one's promise rejects.
 */
export function readStatusOutputs(worktrees: readonly Worktree[], options: GitOptions): Promise<Buffer>[] {
  const canBatch = worktrees.length > 1 && !worktrees.some(({ path }) => needsGitDir(path));
  const together = canBatch ? readTogether(worktrees, options).catch(() => undefined) : undefined;
  return worktrees.map(
    async ({ path }, index) =>
      (await together)?.[index] ?? readStatusOutput(path, { ...options, yields: false }),
  );
}

async function readTogether(
  worktrees: readonly Worktree[],
  { signal, yields }: GitOptions,
): Promise<Buffer[] | undefined> {
  const list = worktrees.flatMap(({ path }) => ['-c', `lwt.batch=${path}`]);
  const args = [...list, 'for-each-repo', '--config=lwt.batch', ...STATUS_ARGS];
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
