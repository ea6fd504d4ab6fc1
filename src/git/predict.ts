import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { LwtError } from '../base/errors.ts';
import { firstFew } from '../base/first-few.ts';
import { mergeBase } from './ancestry.ts';
import { pathsDifferingFrom } from './index-entries.ts';
import {
  emptyTree,
  GitTooOld,
  type MergeResult,
  mergeCommits,
  mergeWithBase,
  throwawayCommit,
  treeOf,
} from './merge-in-memory.ts';
import { type GitPlace, gitRecords } from './run.ts';

// What git's own merge, rebase or cherry-pick would do, worked out in memory. Nothing here moves a ref.

export interface Prediction {
  /** Each tree that git would write, in order. Any of them may be a commit. */
  trees: string[];
  /** The files that git would stop on. Undefined when it would not stop, or when only git can tell. */
  conflicts?: string[];
}

const MOST_NAMED = 10;

export class MergeConflict extends LwtError {
  readonly files: string[];

  constructor(
    what: string,
    files: string[],
    hint = 'Nothing was changed. Settle it in the worktree with git, then try again.',
  ) {
    super('conflict', `${what} conflicts${files.length > 0 ? ` in ${firstFew(files, MOST_NAMED)}` : ''}`, {
      hint,
      details: files.length > MOST_NAMED ? files.join('\n') : undefined,
    });
    this.files = files;
  }
}

export function requireClean(prediction: Prediction, what: string, hint?: string): Prediction {
  if (prediction.conflicts) throw new MergeConflict(what, prediction.conflicts, hint);
  return prediction;
}

/** With `base`, that is taken as the commit that the two have in common. */
export function predictMerge(
  worktree: { path: string },
  ours: string,
  theirs: string,
  base?: string,
): Promise<Prediction> {
  return predict(worktree, [ours, theirs], async () => [
    await (base ? mergeWithBase(worktree, base, ours, theirs) : mergeCommits(worktree, ours, theirs)),
  ]);
}

/** `head`'s commits since `since`, replayed on `onto`. */
export async function predictRebase(
  worktree: { path: string },
  head: string,
  onto: string,
  since = onto,
): Promise<Prediction> {
  const selection = ['--reverse', '--topo-order', '--no-merges', '--right-only', '--cherry-pick'];
  const commits = await gitRecords(worktree, ['rev-list', ...selection, `${since}...${head}`, '--'], '\n');
  const { trees, conflicts } = await predictPicks(worktree, commits, onto);
  return { trees: [onto, ...trees], conflicts };
}

export function predictPicks(
  worktree: { path: string },
  commits: readonly string[],
  onto: string,
): Promise<Prediction> {
  return predict(worktree, [onto, ...commits], async () => {
    const results: MergeResult[] = [];
    for (const commit of commits) {
      const [parent] = await gitRecords(worktree, ['rev-parse', `${commit}^@`], '\n');
      const tip = results.at(-1)?.tree ?? onto;
      // A commit with the same parent, so that git takes that as the base.
      const merged = parent
        ? mergeCommits(worktree, await throwawayCommit(worktree, tip, [parent]), commit)
        : mergeWithBase(worktree, await emptyTree(worktree), tip, commit);
      results.push(await merged);
    }
    return results;
  });
}

export async function changesNothing(
  place: GitPlace,
  from: string,
  { trees, conflicts }: Prediction,
): Promise<boolean> {
  return !conflicts && trees.at(-1) === (await treeOf(place, from));
}

/** Without a commit in common, git would replay a whole history, and bring back what has been deleted since. */
export async function requireCommonHistory(
  repository: { commonDir: string },
  one: string,
  other: string,
  names: string,
): Promise<void> {
  if (await mergeBase(repository, one, other)) return;
  throw new LwtError(
    'refused',
    `${names} have no commit in common${isShallow(repository) ? ' in this shallow clone' : ''}`,
    {
      hint: isShallow(repository)
        ? DEEPEN
        : 'If that is meant, join them with git merge --allow-unrelated-histories.',
    },
  );
}

export const DEEPEN = 'Run git fetch --unshallow first.';

export function isShallow({ commonDir }: { commonDir: string }): boolean {
  return existsSync(join(commonDir, 'shallow'));
}

/** Where the result is in doubt, the sides stand in for it, as git writes no path that they agree on. */
async function predict(
  worktree: { path: string },
  sides: string[],
  merge: () => Promise<MergeResult[]>,
): Promise<Prediction> {
  const results = await merge().catch((error: unknown) => {
    if (!(error instanceof GitTooOld)) throw error;
  });
  if (!results) return { trees: sides };
  const trees = results.map(({ tree }) => tree);
  const conflicts = results.find(({ isClean }) => !isClean)?.conflicts;
  return conflicts && (await mayMergeOtherwise(worktree, sides))
    ? { trees: [...sides, ...trees] }
    : { trees, conflicts };
}

/** A merge in memory knows nothing of the options of `git merge`, and reads one worktree's attributes only. */
async function mayMergeOtherwise(worktree: { path: string }, sides: string[]): Promise<boolean> {
  const args = [
    'config',
    '--name-only',
    '--get-regexp',
    '^(branch\\..*\\.mergeoptions|pull\\.twohead|merge\\.renormalize)$',
  ];
  const [settings, paths] = await Promise.all([
    gitRecords(worktree, args, '\n', { accept: [1] }),
    pathsDifferingFrom(worktree, 'HEAD', sides),
  ]);
  return settings.length > 0 || paths.some((path) => /(^|\/)\.gitattributes$/.test(path));
}
