import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { branchRef } from '../git/branches.ts';
import { concealedEdits } from '../git/hidden-work.ts';
import { pathsBetween, refreshIndex, switchFiles, trackedPaths } from '../git/index-entries.ts';
import { readStatus, touchedPaths } from '../git/status.ts';
import { branchOf, type Worktree } from '../git/worktrees.ts';
import { entryAt, holdsFile } from '../system/files.ts';
import { replaceFiles } from './journal/files-step.ts';
import { moveHead, moveRef } from './journal/ref-steps.ts';
import type { Recorder } from './journal/step-context.ts';
import type { Workspace } from './workspace.ts';

export interface BranchMove {
  branch: string;
  from: string;
  to: string;
  /** For the reflog. */
  reason: string;
}

/** Moves a branch, and the files of the worktree that has it checked out. Unrelated edits there survive. */
export async function moveBranch(
  journal: Recorder,
  { worktrees }: Workspace,
  { branch, from, to, reason }: BranchMove,
): Promise<void> {
  if (from === to) return;
  const holder = holderOf(worktrees, branch);
  if (holder) await moveFiles(journal, holder, from, to);
  await moveRef(journal, { ref: branchRef(branch), from, to, holder: holder?.id ?? null }, reason);
}

/** Takes a worktree to another commit, whether it is on a branch or detached. */
export async function moveTip(
  journal: Recorder,
  workspace: Workspace,
  worktree: Worktree,
  to: string,
  reason: string,
): Promise<void> {
  const { branch, head } = worktree;
  if (!head) return;
  if (branch) return moveBranch(journal, workspace, { branch, from: head, to, reason });
  await moveFiles(journal, worktree, head, to);
  await moveHead(journal, worktree, to);
}

export function holderOf(worktrees: readonly Worktree[], branch: string): Worktree | undefined {
  return worktrees.find((worktree) => branchOf(worktree) === branch);
}

export async function moveFiles(
  journal: Recorder,
  worktree: Worktree,
  from: string,
  to: string,
): Promise<void> {
  const paths = await checkFilesCanMove(worktree, from, to);
  if (paths.length === 0) return;
  await refreshIndex(worktree);
  await replaceFiles(journal, worktree, paths, () => switchFiles(worktree, from, to));
}

/** The paths that differ between two commits. Refuses if the worktree has anything of its own at one. */
export async function checkFilesCanMove(worktree: Worktree, from: string, to: string): Promise<string[]> {
  requireAtRest(worktree);
  const [paths, status, tracked] = await Promise.all([
    pathsBetween(worktree, from, to),
    readStatus(worktree.path),
    trackedPaths(worktree),
  ]);
  const [own, known] = [
    new Set([...touchedPaths(status.files), ...(await concealedEdits(worktree.path))]),
    new Set(tracked),
  ];
  // Git would overwrite an ignored file without a word; here it counts as work like any other.
  const isInTheWay = (path: string): boolean =>
    own.has(path) || (!known.has(path) && holdsFile(worktree.path, path));
  const blocked = paths.filter(
    (path) => withParents(path).some(isInTheWay) || filesBelow(worktree.path, path, known).some(isInTheWay),
  );
  if (blocked.length === 0) return paths;
  throw new LwtError(
    'refused',
    `${worktree.label} has uncommitted changes in the way: ${blocked.slice(0, 10).join(', ')}`,
    {
      hint: 'Commit or move them first; nothing was changed.',
    },
  );
}

/** Refuses a worktree whose files cannot be trusted to match a commit. */
export function requireAtRest({ label, isMissing, operation }: Worktree): void {
  if (isMissing)
    throw new LwtError('refused', `The folder of ${label} is missing`, {
      hint: 'Run lwt repair NEW_PATH, or delete it.',
    });
  if (operation)
    throw new LwtError('refused', `${label} is ${operation}`, { hint: 'Finish or abort that first.' });
}

function withParents(path: string): string[] {
  return dirname(path) === '.' ? [path] : [path, ...withParents(dirname(path))];
}

/** What a folder holds, where a file is to take its place. A submodule's folder is not looked into. */
function filesBelow(root: string, path: string, tracked: ReadonlySet<string>): string[] {
  if (tracked.has(path) || !entryAt(join(root, path))?.isDirectory()) return [];
  return readdirSync(join(root, path), { recursive: true }).map((name) => `${path}/${name}`);
}
