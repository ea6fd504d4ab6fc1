import { explainError, isCancelled, LwtError } from '../base/errors.ts';
import { gitFailure } from './failure.ts';
import { GitTooOld, type MergeResult, mergeCommits } from './merge-in-memory.ts';
import { type GitOptions, type GitPlace, runGit } from './run.ts';

export interface Merge extends MergeResult {
  /** Files that both sides changed, and that git had to merge line by line. */
  combined: string[];
}

type Pair = readonly [ours: string, theirs: string];

const ARGS = [
  '-c',
  'core.looseCompression=0',
  '-c',
  'core.fsync=none',
  'merge-tree',
  '--stdin',
  '--name-only',
  '--messages',
  '-z',
];
const UNKNOWN_OPTION = 129;

/** Merges each pair in memory, with one process. A merge that git cannot make fails alone. */
export async function mergeEach(
  place: GitPlace,
  pairs: readonly Pair[],
  options: GitOptions,
): Promise<(Merge | LwtError)[]> {
  const merges: (Merge | LwtError)[] = [];
  while (merges.length < pairs.length) {
    const rest = pairs.slice(merges.length);
    const input = rest.map((pair) => `${pair.join(' ')}\n`).join('');
    const result = await runGit(place, ARGS, { ...options, input, accept: 'any' });
    if (result.exitCode === UNKNOWN_OPTION) return mergeOneByOne(place, pairs, options);
    merges.push(...parseMerges(result.stdout.toString().split('\0')));
    if (merges.length < pairs.length) merges.push(gitFailure(ARGS, { ...result, stdout: Buffer.alloc(0) }));
  }
  return merges;
}

/** Each is its verdict, its tree, its conflicts and its messages; an empty field ends either list. */
function parseMerges(fields: string[]): Merge[] {
  const merges: Merge[] = [];
  for (let at = 0; /^[01]$/.test(fields[at] ?? ''); at++) {
    const [verdict, tree = ''] = [fields[at++], fields[at++]];
    const [conflicts, combined, named]: [string[], string[], string[]] = [[], [], []];
    while (fields[at]) conflicts.push(fields[at++] ?? '');
    // Git 2.39 puts its advice about submodules into the field that should be empty.
    for (at++; /^\d+$/.test(fields[at] ?? ''); at += Number(fields[at]) + 3) {
      const [kind = '', path = ''] = [fields[at + Number(fields[at]) + 1], fields[at + 1]];
      if (kind === 'Auto-merging') combined.push(path);
      else if (kind.startsWith('CONFLICT')) named.push(path);
    }
    if (!(at < fields.length - 1)) break;
    // Some conflicts about folders leave no file unmerged.
    merges.push(
      tidied({
        tree,
        isClean: verdict === '1',
        conflicts: conflicts.length > 0 ? conflicts : named,
        combined,
      }),
    );
  }
  return merges;
}

/** Git 2.38 has no `--stdin`. */
async function mergeOneByOne(
  place: GitPlace,
  pairs: readonly Pair[],
  options: GitOptions,
): Promise<(Merge | LwtError)[]> {
  const merges: (Merge | LwtError)[] = [];
  for (const [ours, theirs] of pairs) {
    try {
      merges.push(tidied({ ...(await mergeCommits(place, ours, theirs, options)), combined: [] }));
    } catch (error) {
      if (error instanceof GitTooOld || isCancelled(error)) throw error;
      merges.push(explainError(error));
    }
  }
  return merges;
}

/** Git moves a file that is in a folder's way to `name~COMMIT`. */
export function withoutSideSuffix(path: string): string {
  return path.replace(/~[0-9a-f]{40,}$/, '');
}

function tidied(merge: Merge): Merge {
  const conflicts = merge.isClean ? [] : [...new Set(merge.conflicts.map(withoutSideSuffix))];
  return { ...merge, conflicts: merge.isClean || conflicts.length > 0 ? conflicts : ['.'] };
}

export function isMerge(outcome: Merge | LwtError | undefined): outcome is Merge {
  return outcome !== undefined && !(outcome instanceof LwtError);
}
