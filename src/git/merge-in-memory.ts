import { LwtError } from '../base/errors.ts';
import { gitFailure } from './failure.ts';
import { BOOKKEEPING_IDENTITY, type GitOptions, type GitPlace, gitText, runGit } from './run.ts';

export interface MergeResult {
  /** With conflict markers in the files that conflict. */
  tree: string;
  conflicts: string[];
  isClean: boolean;
}

export class GitTooOld extends LwtError {}

/** Git's real three-way merge, with no index and no working tree. */
export async function mergeCommits(
  place: GitPlace,
  ours: string,
  theirs: string,
  options: GitOptions = {},
): Promise<MergeResult> {
  const args = ['merge-tree', '--write-tree', '--name-only', '--no-messages', '-z', ours, theirs];
  const result = await runGit(place, args, { ...options, accept: 'any' });
  if (/usage: git merge-tree|unknown rev --write-tree/.test(result.stderr)) {
    throw new GitTooOld('failed', 'Merging without a checkout needs git 2.38 or newer', {
      hint: 'Upgrade git.',
    });
  }
  const [tree = '', ...conflicts] = result.stdout.toString().split('\0').filter(Boolean);
  if (result.exitCode > 1 || tree === '') throw gitFailure(args, result);
  return { tree, conflicts: [...new Set(conflicts)], isClean: result.exitCode === 0 };
}

/** The changes from `base` to `changed`, merged into `onto`. Each may be a commit or a tree. */
export async function mergeWithBase(
  place: GitPlace,
  base: string,
  onto: string,
  changed: string,
  options: GitOptions = {},
): Promise<MergeResult> {
  // Git before 2.40 cannot be told the base, so it gets a tiny history in which that is the base.
  const root = await throwawayCommit(place, base, [], options);
  const [ours, theirs] = await Promise.all([
    throwawayCommit(place, onto, [root], options),
    throwawayCommit(place, changed, [root], options),
  ]);
  return mergeCommits(place, ours, theirs, options);
}

/** The same inputs give the same id, so repeating this adds nothing to the object store. */
export function throwawayCommit(
  place: GitPlace,
  content: string,
  parents: readonly string[],
  options: GitOptions = {},
): Promise<string> {
  const env = {
    ...options.env,
    ...BOOKKEEPING_IDENTITY,
    GIT_AUTHOR_DATE: '@1 +0000',
    GIT_COMMITTER_DATE: '@1 +0000',
  };
  const args = [
    'commit-tree',
    '--no-gpg-sign',
    '-m',
    'lwt',
    ...parents.flatMap((parent) => ['-p', parent]),
    `${content}^{tree}`,
  ];
  return gitText(place, args, { ...options, env });
}

export function emptyTree(place: GitPlace): Promise<string> {
  return gitText(place, ['hash-object', '-t', 'tree', '--stdin'], { input: '' });
}

export function treeOf(place: GitPlace, commit: string): Promise<string> {
  return gitText(place, ['rev-parse', `${commit}^{tree}`]);
}
