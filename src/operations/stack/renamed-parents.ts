import { branchRef } from '../../git/branches.ts';
import type { GitConfig } from '../../git/config.ts';
import { formerNames } from '../../git/reflog.ts';
import { readRef } from '../../git/refs.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { PARENT_KEY } from './stack.ts';

/** The config as it would be had lwt renamed the parents that `git branch -m` did. Their reflogs tell. */
export async function followRenamedParents(
  commonDir: string,
  config: GitConfig,
  worktrees: readonly Worktree[],
): Promise<GitConfig> {
  const orphans = [...config].filter(
    ([key, values]) => key.endsWith(`.${PARENT_KEY}`) && !holderOf(worktrees, values.at(-1) ?? ''),
  );
  if (orphans.length === 0) return config;
  const renamed = new Map<string, string>();
  for (const worktree of worktrees)
    for (const former of worktree.branch ? await formerNames(commonDir, worktree) : [])
      renamed.set(former, worktree.branch ?? '');
  const followed = new Map(config);
  for (const [key, values] of orphans) {
    const [parent = ''] = values.slice(-1);
    const name = renamed.get(parent);
    if (name && !(await readRef({ commonDir }, branchRef(parent)))) followed.set(key, [name]);
  }
  return followed;
}
