import { join } from 'node:path';
import { digest } from '../../base/digest.ts';
import { branchTip } from '../../git/refs.ts';
import type { GitPlace } from '../../git/run.ts';
import { type ChangedFile, touchedPaths } from '../../git/status.ts';
import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { entryAt } from '../../system/files.ts';
import type { DefaultBranch } from '../repository/default-branch.ts';
import type { WorktreeReport } from '../worktrees/survey.ts';

/** A worktree with its uncommitted work, or the default branch. */
export interface ScannedWorktree {
  /** The worktree's id, or the full name of a default branch that no worktree has. */
  id: string;
  name: string;
  head: string;
  worktree: Worktree | undefined;
  files: readonly ChangedFile[];
  /** Its commits are in the default branch under other ids, so only its uncommitted work counts. */
  isSquashed?: boolean;
  /** The first of its own commits, once the scan knows them. */
  roots?: readonly string[];
  /** The commits of the default branch that its own commits are based on. */
  edge?: readonly string[];
  /** Changes whenever its commit or one of its changed files does. */
  key: string;
}

const MOST_CHANGED_FILES = 5000;

/** Adds to `gaps` what cannot be taken into account. */
export async function scannedWorktree(
  place: GitPlace,
  { worktree, status, problem, integration }: WorktreeReport,
  gaps: string[],
): Promise<ScannedWorktree[]> {
  const { id, label, isMissing, heldBranch, operation } = worktree;
  const head = await branchTip(place, worktree);
  if (!head) return [];
  const reason =
    (heldBranch && `it is ${operation}`) ||
    (status && status.conflicted > 0 && 'it has conflicts to settle') ||
    (status &&
      status.files.length > MOST_CHANGED_FILES &&
      `it has over ${MOST_CHANGED_FILES} changed files`) ||
    (!status && !isMissing && (problem?.message ?? 'its status is not known'));
  if (reason) gaps.push(`${label}: only its commits were checked, as ${reason}`);
  const changed = reason ? [] : (status?.files ?? []);
  const files = changed.filter(({ path, oldPath }) => !`${path}${oldPath}`.includes('\ufffd'));
  if (files.length < changed.length) gaps.push(`${label}: a file whose name is not UTF-8 was not checked`);
  const isSquashed = integration === 'squashed';
  return [
    {
      id,
      name: label,
      head,
      worktree,
      files,
      isSquashed,
      key: `${id} ${head} ${isSquashed} ${stampOf(worktree, files)}`,
    },
  ];
}

export function areStacked({ roots = [] }: ScannedWorktree, other: ScannedWorktree): boolean {
  return roots.some((root) => other.roots?.includes(root));
}

function stampOf({ path: root }: Worktree, files: readonly ChangedFile[]): string {
  const stamps = touchedPaths(files).map((path) => {
    const stats = entryAt(join(root, path));
    return `${path} ${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  });
  return stamps.length > 0 ? digest('sha1', stamps.sort().join('\0'), 'base64') : '';
}

export function scannedDefaultBranch(
  reports: readonly WorktreeReport[],
  { ref, name }: DefaultBranch,
  head: string,
): ScannedWorktree {
  const worktree = reports.find((report) => branchOf(report.worktree) === name)?.worktree;
  return { id: worktree?.id ?? ref, name, head, worktree, files: [], key: head };
}
