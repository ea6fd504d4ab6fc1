import { branchOf, type Worktree } from '../../git/worktrees.ts';
import { numberWorktrees } from '../create/numbering.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';

export type Variables = Record<string, string>;

/** The environment of hooks and custom commands. */
export async function worktreeVariables(opened: OpenedRepository, worktree: Worktree): Promise<Variables> {
  const everyone = [...opened.worktrees.filter(({ id }) => id !== worktree.id), worktree];
  const { index, port } =
    (await numberWorktrees(opened.repository.commonDir, everyone)).get(worktree.id) ?? {};
  return {
    ...namingVariables(opened, worktree),
    WORKTREE_INDEX: String(index ?? ''),
    WORKTREE_PORT: String(port ?? ''),
  };
}

/** The variables that can be had without reading or assigning the index and port. */
export function namingVariables(opened: OpenedRepository, worktree: Worktree): Variables {
  return {
    WORKTREE_NAME: worktree.name,
    WORKTREE_BRANCH: branchOf(worktree) ?? '',
    WORKTREE_PATH: worktree.path,
    MAIN_WORKTREE_PATH: mainPath(opened),
    REPO_NAME: opened.repository.name,
  };
}
