import { join } from 'node:path';
import { digest } from '../../base/digest.ts';
import { throwawayCommit } from '../../git/merge-in-memory.ts';
import { snapshotTree } from '../../git/snapshot.ts';
import { type ChangedFile, touchedPaths } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { FactCache } from '../../storage/fact-cache.ts';
import type { Environment } from '../../system/environment.ts';
import { entryAt } from '../../system/files.ts';

/** A worktree with its uncommitted work, or the default branch where no worktree has it. */
export interface Contender {
  /** The worktree's id, or the branch's full name. */
  id: string;
  name: string;
  head: string;
  worktree: Worktree | undefined;
  files: readonly ChangedFile[];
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
