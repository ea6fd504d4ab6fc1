import pMap from 'p-map';
import type { Forge, Mergeability, PullRequest } from '../../forge/forge.ts';
import { isOpen } from '../../forge/forge.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf } from '../../git/worktrees.ts';
import type { Workspace } from '../repository/workspace.ts';
import { behindParents } from '../stack/members.ts';
import { inTreeOrder, parentOf } from '../stack/stack.ts';
import { fetchPulls } from './pull-requests.ts';

export interface StackRow {
  worktree: Worktree;
  parent?: string;
  treePrefix?: string;
  pull?: PullRequest;
  mergeability?: Mergeability;
  needsSync: boolean;
}

/** In the order of the tree. */
export async function readStackStatus(
  workspace: Workspace,
  forge: Forge,
  worktrees: readonly Worktree[],
): Promise<StackRow[]> {
  const [{ pulls }, behind] = await Promise.all([
    fetchPulls(workspace, forge, worktrees),
    behindParents(workspace),
  ]);

  const rows = await pMap(
    worktrees,
    async (worktree): Promise<StackRow> => {
      const pull = pulls[branchOf(worktree) ?? ''];
      return {
        worktree,
        pull,
        parent: parentOf(workspace.repository.gitConfig, branchOf(worktree)),
        needsSync: behind.has(worktree.id),
        mergeability: pull && isOpen(pull) ? await forge.mergeability(pull) : undefined,
      };
    },
    { concurrency: 4 },
  );
  return inTreeOrder(rows);
}
