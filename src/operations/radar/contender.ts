import { join } from 'node:path';
import { digest } from '../../base/digest.ts';
import { mergeBase } from '../../git/ancestry.ts';
import { throwawayCommit } from '../../git/merge-in-memory.ts';
import { branchTip } from '../../git/refs.ts';
import type { GitPlace } from '../../git/run.ts';
import { snapshotTree } from '../../git/snapshot.ts';
import { type ChangedFile, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { FactCache } from '../../storage/fact-cache.ts';
import type { Environment } from '../../system/environment.ts';
import { entryAt } from '../../system/files.ts';
import type { DefaultBranch } from '../default-branch.ts';
import type { WorktreeReport } from '../survey.ts';

/** A worktree with its uncommitted work, or the default branch where no worktree has it. */
export interface Contender {
  /** The worktree's id, or the branch's full name. */
  id: string;
  name: string;
  head: string;
  worktree: Worktree | undefined;
  files: readonly ChangedFile[];
}

const MOST_CHANGED_FILES = 5000;

/** Adds to `gaps` what cannot be taken into account. */
export async function contenderFor(
  place: GitPlace,
  { worktree, status, problem }: WorktreeReport,
  gaps: string[],
): Promise<Contender[]> {
  const { id, label, isMissing, heldBranch, operation } = worktree;
  const head = await branchTip(place, worktree);
  if (!head) return [];
  const reason =
    (heldBranch && `it is ${operation}`) ||
    (status &&
      status.files.length > MOST_CHANGED_FILES &&
      `it has over ${MOST_CHANGED_FILES} changed files`) ||
    (!status && !isMissing && (problem?.message ?? 'its status is not known'));
  if (reason) gaps.push(`${label}: only its commits were checked, as ${reason}`);
  return [{ id, name: label, head, worktree, files: reason ? [] : (status?.files ?? []) }];
}

/** The default branch. Where it is simply behind its upstream, that is what everything will have to meet. */
export async function trunkFor(
  place: GitPlace,
  cache: FactCache,
  { ref, name, commit, upstreamCommit }: DefaultBranch,
  holder: Contender | undefined,
  gaps: string[],
): Promise<Contender> {
  const trunk = { id: ref, head: commit, worktree: undefined, files: [], ...holder, name };
  if (!upstreamCommit || upstreamCommit === commit) return trunk;
  const fork = await cache.recall(`fork ${commit} ${upstreamCommit}`, () =>
    mergeBase(place, commit, upstreamCommit),
  );
  if (fork === commit && trunk.files.length === 0) return { ...trunk, head: upstreamCommit };
  if (fork !== upstreamCommit) gaps.push(`${name}: its upstream's newer commits were not checked`);
  return trunk;
}

/** Turns contenders into commits, whose objects last for one scan and never enter the repository. */
export class Snapshots {
  private readonly cache: FactCache;
  private readonly scratch: Environment;
  private readonly commits = new Map<Contender, Promise<string>>();

  constructor(cache: FactCache, scratch: Environment) {
    this.cache = cache;
    this.scratch = scratch;
  }

  /** Its commit's id, which is known without building it again while no changed file has been touched. */
  id(contender: Contender): Promise<string> | string {
    const { worktree, files, head } = contender;
    if (!worktree || files.length === 0) return head;
    const stamps = touchedPaths(files).map((path) => {
      const stats = entryAt(join(worktree.path, path));
      return `${path} ${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
    });
    return this.cache.recall(`snapshot ${head} ${digest('sha1', stamps.join('\0'))}`, () =>
      this.commit(contender),
    );
  }

  commit(contender: Contender): Promise<string> {
    const { worktree, files, head } = contender;
    if (!worktree || files.length === 0) return Promise.resolve(head);
    const commit =
      this.commits.get(contender) ??
      snapshotTree(worktree, touchedPaths(files), this.scratch).then((tree) =>
        throwawayCommit(worktree, tree, [head], { env: this.scratch }),
      );
    this.commits.set(contender, commit);
    return commit;
  }
}
