import { explainError, isCancelled, type LwtError } from '../../base/errors.ts';
import { type ChangedPaths, type DraftCommit, pathsChangedIn, writeCommits } from '../../git/commit-batch.ts';
import type { Merger } from '../../git/landings.ts';
import { isMerge, type Merge, withoutSideSuffix } from '../../git/merge-batch.ts';
import { convertedPaths, uncommittedChanges } from '../../git/snapshot-batch.ts';
import { touchedPaths } from '../../git/status.ts';
import { areStacked, type ScannedWorktree } from './scanned-worktree.ts';

/** What a worktree would do to the default branch: its own changes, and nobody else's. */
export interface Landing extends ChangedPaths, Pick<Merge, 'conflicts' | 'combined'> {}

/** Bounds the memory that uncommitted files take on their way to git. */
const BYTES_PER_IMPORT = 8_000_000;

/** Those that cannot be landed are reported, and left out. */
export async function landOn(
  merger: Merger,
  trunk: string,
  sides: readonly ScannedWorktree[],
  onFailure: (side: ScannedWorktree, error: LwtError) => void,
): Promise<Map<ScannedWorktree, Merge>> {
  await takeSnapshots(merger, sides, onFailure);
  const ready = sides.filter((side) => snapshotOf(merger, side));
  const merges = await merger.land(
    trunk,
    // A squashed side's own commits count as shared.
    ready.map((side) => ({
      commit: snapshotOf(merger, side) ?? '',
      edge: side.isSquashed ? [side.head] : side.edge,
    })),
  );
  const landed = new Map<ScannedWorktree, Merge>();
  for (const [at, side] of ready.entries()) {
    const merge = merges[at];
    if (isMerge(merge)) landed.set(side, merge);
    else if (merge) onFailure(side, merge);
  }
  return landed;
}

/**
 * For each pair, the two commits to merge: the default branch with one side landed, and with the other.
 * In a stack each has its worktree's head as a second parent, so that git finds the right base.
 */
export async function landedCommits(
  merger: Merger,
  trunk: string,
  pairs: readonly (readonly [ScannedWorktree, ScannedWorktree])[],
  landed: ReadonlyMap<ScannedWorktree, Merge>,
): Promise<[string, string][]> {
  const bases = await merger.standInsFor(
    trunk,
    pairs.map(([a, b]) =>
      areStacked(a, b) && a.edge && b.edge ? [...new Set([...a.edge, ...b.edge])] : undefined,
    ),
  );
  const ids = await merger.commit(
    pairs.flatMap((pair, at) =>
      pair.map((side) => ({
        tree: landed.get(side)?.tree ?? '',
        parents: [bases[at] ?? trunk, ...(areStacked(...pair) ? [side.head] : [])],
      })),
    ),
  );
  return pairs.map((_, at) => [ids[2 * at] ?? '', ids[2 * at + 1] ?? '']);
}

export async function describeLandings(
  merger: Merger,
  trunk: string,
  merges: readonly Merge[],
): Promise<Landing[]> {
  const commits = await merger.commit(merges.map(({ tree }) => ({ tree, parents: [trunk] })));
  const changes = await pathsChangedIn(
    merger.place,
    commits.map((commit) => [trunk, commit]),
    merger.options,
  );
  return merges.map(({ conflicts, combined }, at) => {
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

function snapshotOf(merger: Merger, { files, head, key }: ScannedWorktree): string | undefined {
  return files.length === 0 ? head : merger.snapshots.get(key);
}

async function takeSnapshots(
  merger: Merger,
  sides: readonly ScannedWorktree[],
  onFailure: (side: ScannedWorktree, error: LwtError) => void,
): Promise<void> {
  const due = sides.filter((side) => !snapshotOf(merger, side));
  const converted = await convertedPaths(
    merger.place,
    due.flatMap(({ files }) => touchedPaths(files)),
    merger.options,
  );
  const drafts: [string, DraftCommit][] = [];
  let bytes = 0;
  for (const side of due) {
    try {
      const changes = await uncommittedChanges(
        side.worktree?.path ?? '',
        side.files,
        converted,
        merger.options,
      );
      drafts.push([side.key, { parents: [side.head], changes }]);
      for (const change of changes) bytes += change.mode ? change.content.length : 0;
    } catch (error) {
      if (isCancelled(error)) throw error;
      onFailure(side, explainError(error));
    }
    if (bytes < BYTES_PER_IMPORT) continue;
    await write(merger, drafts.splice(0));
    bytes = 0;
  }
  await write(merger, drafts);
}

async function write(merger: Merger, drafts: [key: string, draft: DraftCommit][]): Promise<void> {
  const ids = await writeCommits(
    merger.place,
    drafts.map(([, draft]) => draft),
    merger.options,
  );
  for (const [at, [key]] of drafts.entries()) merger.snapshots.set(key, ids[at] ?? '');
}
