import type { LwtError } from '../base/errors.ts';
import { isAncestor, mergeBase } from './ancestry.ts';
import { parseChangedPaths, pathsChangedIn } from './commit-batch.ts';
import { Landings } from './landings.ts';
import { isMerge, type Merge } from './merge-batch.ts';
import { GitTooOld, mergeCommits, treeOf } from './merge-in-memory.ts';
import { type GitOptions, runGit } from './run.ts';
import { withScratchObjects } from './scratch-objects.ts';
import { commonAncestor } from './standings.ts';

type Repository = { commonDir: string };

/** A head, and the commit at which it left the target. */
export interface Fork {
  head: string;
  fork: string;
  /** No commit that this one reaches has brought the head in. */
  floor: string;
  edge?: readonly string[];
}

/** A matching commit stays in the target's history for good, while a later change can make a merge differ again. */
export type Evidence = 'empty merge' | 'matching commit';

type Suspect = Fork & { paths: string[] };

const MOST_CANDIDATES = 100;
/** Matching more than these is slower than listing every commit's paths. */
const MOST_PATHSPECS = 5;
const PATCH_ARGS = [
  'diff-tree',
  '--stdin',
  '--always',
  '-p',
  '--no-renames',
  '--full-index',
  '--no-ext-diff',
  '--no-textconv',
];

export async function hasSameChanges(repository: Repository, target: string, head: string): Promise<boolean> {
  const fork = await mergeBase(repository, target, head);
  const landings = new Landings(repository.commonDir);
  return (
    fork !== null &&
    (await withSameChanges(repository, landings, target, [{ head, fork, floor: fork }])).has(head)
  );
}

/** The heads whose changes `target` holds under other commit ids, squashed or rebased in, and how that shows. */
export async function withSameChanges(
  repository: Repository,
  landings: Landings,
  target: string,
  forks: readonly Fork[],
): Promise<Map<string, Evidence>> {
  const { pace } = landings;
  const starts = [...new Set(forks.map(({ fork }) => fork))];
  const ranges = [
    ...forks.map(({ fork, head }) => [fork, head] as const),
    ...starts.map((fork) => [fork, target] as const),
  ];
  const changes = (await pathsChangedIn(repository, ranges, pace)).map(({ paths }) => paths);
  const inTarget = new Map(starts.map((fork, at) => [fork, new Set(changes[forks.length + at])]));
  const changing = forks
    .map((each, at) => ({ ...each, paths: changes[at] ?? [] }))
    .filter(({ paths }) => paths.length > 0);
  // A merge can change nothing only if the target has changed every one of the paths too.
  const suspects = changing.filter(({ fork, paths }) => paths.every((path) => inTarget.get(fork)?.has(path)));
  const empty = await changingNothing(repository, landings, target, suspects);
  const found = new Map<string, Evidence>(empty.map((head) => [head, 'empty merge']));
  const rest = changing.filter(({ head }) => !found.has(head));
  const commits = rest.length > 0 ? await commitsSince(repository, target, rest, pace) : [];
  for (const head of await matchingOneCommit(repository, rest, commits, pace))
    found.set(head, 'matching commit');
  return found;
}

/** The target's commits that may have brought one of these branches in, oldest first, with their paths. */
async function commitsSince(
  repository: Repository,
  target: string,
  branches: Suspect[],
  options: GitOptions,
): Promise<[commit: string, paths: string[]][]> {
  const floor = await commonAncestor(
    repository,
    branches.map((each) => each.floor),
    options,
  );
  // Such a commit touches every path of its branch, so one path of each can narrow the search.
  const paths = new Set(branches.map(({ paths: [first] }) => `:(top,literal)${first}`));
  const narrowed =
    paths.size <= MOST_PATHSPECS ? ['--full-history', '--full-diff', '--no-follow', '--', ...paths] : ['--'];
  const format = [
    '--format=%H',
    '--no-show-signature',
    '-z',
    '--name-status',
    '--no-renames',
    '--ignore-submodules=none',
    '-O/dev/null',
  ];
  const range = ['--no-merges', '--reverse', target, ...(floor ? [`^${floor}`] : [])];
  const { stdout } = await runGit(repository, ['log', ...format, ...range, ...narrowed], options);
  return parseChangedPaths(stdout).map(([commit, changed]) => [commit, changed.paths]);
}

async function changingNothing(
  repository: Repository,
  landings: Landings,
  target: string,
  suspects: Suspect[],
): Promise<string[]> {
  if (suspects.length === 0) return [];
  return landings
    .use(async (merger) => {
      const tree = await merger.treeOf(target);
      const leavingTree = (merges: (Merge | LwtError | undefined)[], among: Suspect[]): Suspect[] =>
        among.filter((_, at) => {
          const merge = merges[at];
          if (merge && !isMerge(merge)) throw merge;
          return merge?.isClean && merge.tree === tree;
        });
      const arrivals = suspects.map(({ head, edge }) => ({ commit: head, edge }));
      const likely = leavingTree(await merger.land(target, arrivals), suspects);
      if (!('path' in merger.place)) return likely.map(({ head }) => head);
      // Once more without a worktree's attributes: a merge driver may simply drop the branch's side.
      const standIns = await merger.standInsFor(
        target,
        likely.map(({ edge }) => edge),
      );
      const pairs = likely.map(({ head }, at) => [standIns[at] ?? target, head] as const);
      return leavingTree(await merger.merge(pairs, repository), likely).map(({ head }) => head);
    })
    .catch((error: unknown) => (error instanceof GitTooOld ? [] : Promise.reject(error)));
}

/** A squash whose lines have been changed again since no longer merges to nothing, but is still there as a commit. */
async function matchingOneCommit(
  repository: Repository,
  suspects: Suspect[],
  commits: [string, string[]][],
  options: GitOptions,
): Promise<string[]> {
  const byPaths = new Map<string, string[]>();
  for (const [commit, paths] of commits) {
    const key = paths.join('\0');
    byPaths
      .set(key, byPaths.get(key) ?? [])
      .get(key)
      ?.push(commit);
  }
  const cases = suspects
    .map(({ head, fork, paths }) => ({
      head,
      line: `${head} ${fork}`,
      candidates: byPaths.get(paths.join('\0')) ?? [],
    }))
    .filter(({ candidates }) => candidates.length > 0);
  const lines = [
    ...new Set(
      cases.flatMap(({ line, candidates }) => [
        line,
        ...candidates.slice(0, MOST_CANDIDATES),
        ...candidates.slice(-MOST_CANDIDATES),
      ]),
    ),
  ];
  if (lines.length === 0) return [];
  // Git takes a line of two commits to redefine the first one's parents, so those lines come last.
  lines.sort((a, b) => a.length - b.length);
  const { stdout } = await runGit(repository, PATCH_ARGS, { ...options, input: `${lines.join('\n')}\n` });
  const patches = new Map(
    stdout
      .toString('latin1')
      .split(/^[0-9a-f]{40,}\n/m)
      .slice(1)
      .map((patch, at) => [lines[at], comparable(patch)]),
  );
  const matching: string[] = [];
  for (const { head, line, candidates } of cases) {
    const match = candidates.findLast(
      (commit) => patches.has(commit) && patches.get(commit) === patches.get(line),
    );
    if (match && !(await isAncestor(repository, match, head)) && (await holdsAllOf(repository, match, head)))
      matching.push(head);
  }
  return matching;
}

/** The same patch can have been applied to another place that looks the same. */
async function holdsAllOf(repository: Repository, commit: string, head: string): Promise<boolean> {
  try {
    const merge = await withScratchObjects(repository.commonDir, (env) =>
      mergeCommits(repository, commit, head, { env }),
    );
    return merge.isClean && merge.tree === (await treeOf(repository, commit));
  } catch (error) {
    if (error instanceof GitTooOld) return false;
    throw error;
  }
}

/** Without line numbers and blob ids, which depend on the base. Unlike in `git patch-id`, whitespace counts. */
function comparable(patch: string): string {
  return patch.replace(/^index .*\n(?!Binary files )/gm, '').replace(/^@@ .*$/gm, '@@');
}
