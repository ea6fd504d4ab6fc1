import { explainError, isCancelled, type LwtError } from '../../base/errors.ts';
import { type ChangedPaths, type DraftCommit, pathsChangedIn, writeCommits } from '../../git/commit-batch.ts';
import type { Desk } from '../../git/landings.ts';
import { isMerge, type Merge, withoutSideSuffix } from '../../git/merge-batch.ts';
import { treeOf } from '../../git/merge-in-memory.ts';
import { convertedPaths, uncommittedChanges } from '../../git/snapshot-batch.ts';
import { touchedPaths } from '../../git/status.ts';
import type { Contender } from './contender.ts';

/** What a worktree would do to the default branch: its own changes, and nobody else's. */
export interface Landing extends ChangedPaths, Pick<Merge, 'conflicts' | 'combined'> {}

export interface Landed {
  /** The default branch with that worktree merged in. */
  commit: string;
  /** The same with the worktree's head as a second parent. Git then finds the base of a stack, but has to walk history. */
  stacked: string;
  merge: Merge;
}

/** Bounds the memory that uncommitted files take on their way to git. */
const BYTES_PER_IMPORT = 8_000_000;

/** Those that cannot be landed are reported, and left out. */
export async function landOn(
  desk: Desk,
  trunk: string,
  sides: readonly Contender[],
  onFailure: (side: Contender, error: LwtError) => void,
): Promise<Map<Contender, Landed>> {
  await takeSnapshots(desk, sides, onFailure);
  const ready = sides.filter((side) => snapshotOf(desk, side));
  const targets = await standInsFor(desk, trunk, ready);
  const merges = await desk.land(
    ready.map((side, at) => [targets[at] ?? trunk, snapshotOf(desk, side) ?? '']),
  );
  const made = ready.flatMap((side, at) => {
    const merge = merges[at];
    if (isMerge(merge)) return { side, merge, key: `${trunk} ${side.key}` };
    if (merge) onFailure(side, merge);
    return [];
  });
  const drafts = made
    .filter(({ key }) => !desk.commits.has(key))
    .flatMap(({ side, merge, key }): [string, DraftCommit][] => {
      const changes = [{ path: '', mode: '040000', content: merge.tree }];
      return [
        [key, { parents: [trunk], changes }],
        [`${key} stacked`, { parents: [...new Set([trunk, side.head])], changes }],
      ];
    });
  await write(desk, drafts);
  const commitOf = (key: string): string => desk.commits.get(key) ?? '';
  return new Map(
    made.map(({ side, merge, key }) => [
      side,
      { merge, commit: commitOf(key), stacked: commitOf(`${key} stacked`) },
    ]),
  );
}

export async function describeLandings(
  desk: Desk,
  trunk: string,
  landed: readonly Landed[],
): Promise<Landing[]> {
  const changes = await pathsChangedIn(
    desk.place,
    landed.map(({ commit }) => [trunk, commit]),
    desk.options,
  );
  return landed.map(({ merge: { conflicts, combined } }, at) => {
    const { paths = [], removed = [] } = changes[at] ?? {};
    // A conflict can leave the default branch's version in place, and is still this side's change.
    return {
      paths: [...new Set([...paths.map(withoutSideSuffix), ...conflicts])],
      removed,
      conflicts,
      combined,
    };
  });
}

export function snapshotOf(desk: Desk, { files, head, key }: Contender): string | undefined {
  return files.length === 0 ? head : desk.commits.get(key);
}

/**
 * For each side, a commit with the default branch's files and only the history that the two share. That spares git
 * a walk to the merge base. A squashed side's own commits count as shared.
 */
async function standInsFor(
  desk: Desk,
  trunk: string,
  sides: readonly Contender[],
): Promise<(string | undefined)[]> {
  const parents = sides.map(({ isSquashed, head, edge }) =>
    isSquashed ? [head] : edge?.includes(trunk) ? undefined : edge,
  );
  const keyOf = (each: readonly string[]): string => `${trunk} after ${each.join()}`;
  const due = new Map(
    parents.flatMap((each) => (each && !desk.commits.has(keyOf(each)) ? [[keyOf(each), each] as const] : [])),
  );
  const changes =
    due.size > 0 ? [{ path: '', mode: '040000', content: await treeOf(desk.place, trunk) }] : [];
  await write(
    desk,
    [...due].map(([key, each]) => [key, { parents: each, changes }]),
  );
  return parents.map((each) => each && desk.commits.get(keyOf(each)));
}

async function takeSnapshots(
  desk: Desk,
  sides: readonly Contender[],
  onFailure: (side: Contender, error: LwtError) => void,
): Promise<void> {
  const due = sides.filter((side) => !snapshotOf(desk, side));
  const converted = await convertedPaths(
    desk.place,
    due.flatMap(({ files }) => touchedPaths(files)),
    desk.options,
  );
  const drafts: [string, DraftCommit][] = [];
  let bytes = 0;
  for (const side of due) {
    try {
      const changes = await uncommittedChanges(
        side.worktree?.path ?? '',
        side.files,
        converted,
        desk.options,
      );
      drafts.push([side.key, { parents: [side.head], changes }]);
      for (const change of changes) bytes += change.mode ? change.content.length : 0;
    } catch (error) {
      if (isCancelled(error)) throw error;
      onFailure(side, explainError(error));
    }
    if (bytes < BYTES_PER_IMPORT) continue;
    await write(desk, drafts.splice(0));
    bytes = 0;
  }
  await write(desk, drafts);
}

async function write(desk: Desk, drafts: [key: string, draft: DraftCommit][]): Promise<void> {
  const ids = await writeCommits(
    desk.place,
    drafts.map(([, draft]) => draft),
    desk.options,
  );
  for (const [at, [key]] of drafts.entries()) desk.commits.set(key, ids[at] ?? '');
}
