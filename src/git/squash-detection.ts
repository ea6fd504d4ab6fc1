import { mergeBase } from './ancestry.ts';
import { GitTooOld, mergeCommits, treeOf } from './merge-in-memory.ts';
import { gitRecords, runGit } from './run.ts';
import { withScratchObjects } from './scratch-objects.ts';

type Repository = { commonDir: string };

const MOST_CANDIDATES = 100;
const PATCH_ARGS = ['diff-tree', '-p', '--no-renames', '--full-index', '--no-ext-diff', '--no-textconv'];

/** Whether `target` holds all of `head`'s changes under other commit ids: squashed or rebased in. */
export async function hasSameChanges(repository: Repository, target: string, head: string): Promise<boolean> {
  const fork = await mergeBase(repository, target, head);
  if (!fork) return false;
  const [changed] = await gitRecords(
    repository,
    ['diff-tree', '-r', '-z', '--name-only', '--no-renames', fork, head],
    '\0',
  );
  if (!changed) return false;
  // Whatever brought the changes in touched every changed path, so one path narrows the search.
  const touching = await gitRecords(
    repository,
    [
      'rev-list',
      '--no-merges',
      '--full-history',
      '--reverse',
      target,
      `^${head}`,
      '--',
      `:(top,literal)${changed}`,
    ],
    '\n',
  );
  if (touching.length === 0) return false;
  if (await mergeChangesNothing(repository, target, head)) return true;
  return matchesOneCommit(repository, [fork, head], touching.slice(0, MOST_CANDIDATES));
}

async function mergeChangesNothing(repository: Repository, target: string, head: string): Promise<boolean> {
  const merged = await withScratchObjects(repository.commonDir, (env) =>
    mergeCommits(repository, target, head, { env }),
  ).catch((error: unknown) => {
    if (!(error instanceof GitTooOld)) throw error;
  });
  return merged?.isClean === true && merged.tree === (await treeOf(repository, target));
}

async function matchesOneCommit(
  repository: Repository,
  range: string[],
  candidates: string[],
): Promise<boolean> {
  const [whole, each] = await Promise.all([
    runGit(repository, [...PATCH_ARGS, ...range]),
    runGit(repository, [...PATCH_ARGS, '--stdin'], { input: `${candidates.join('\n')}\n` }),
  ]);
  const wanted = comparable(whole.stdout.toString('latin1'));
  const patches = each.stdout.toString('latin1').split(/^[0-9a-f]{40,}\n/m);
  return patches.some((patch) => comparable(patch) === wanted);
}

/** Without line numbers and blob ids, which depend on the base. Unlike in `git patch-id`, whitespace counts. */
function comparable(patch: string): string {
  return patch.replace(/^index .*\n(?!Binary files )/gm, '').replace(/^@@ .*$/gm, '@@');
}
