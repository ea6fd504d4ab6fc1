import { isStartedAsLazyWorktree } from '../../base/program-name.ts';
import type { PullRequest } from '../../forge/forge.ts';
import type { Ticket } from '../../forge/tracker.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { branchOf } from '../../git/worktrees.ts';
import { readPullCache } from '../../storage/pull-cache.ts';
import { numberWorktrees } from '../create/numbering.ts';
import { repositoryKey } from '../lazyworktree/its-files.ts';
import { mainPath } from '../repository/main-worktree.ts';
import type { OpenedRepository } from '../repository/open-repository.ts';

export type Variables = Record<string, string>;

/** What a worktree is made from. */
export interface Source {
  type: 'pr' | 'issue' | 'diff';
  ticket?: Partial<Ticket>;
  template?: string;
  suggestedName?: string;
}

/** tmux takes a command of 16 kB at most, and a session's variables are part of it. */
const LONGEST_VALUE = 2500;

/** The environment of hooks and custom commands. */
export async function worktreeVariables(
  opened: OpenedRepository,
  worktree: Worktree,
  source?: Source,
): Promise<Variables> {
  const { commonDir } = opened.repository;
  const everyone = [...opened.worktrees.filter(({ id }) => id !== worktree.id), worktree];
  const { index, port } = (await numberWorktrees(commonDir, everyone)).get(worktree.id) ?? {};
  const pull = readPullCache<PullRequest>(commonDir).pulls[branchOf(worktree) ?? ''];
  return {
    ...namingVariables(opened, worktree),
    WORKTREE_INDEX: String(index ?? ''),
    WORKTREE_PORT: String(port ?? ''),
    ...sourceVariables(
      source ?? (pull && { type: 'pr', ticket: { ...pull, body: pull.body?.slice(0, LONGEST_VALUE) } }),
    ),
  };
}

/** The variables that can be had without reading or assigning the index and port. */
export function namingVariables(
  opened: OpenedRepository,
  worktree: Pick<Worktree, 'name' | 'path' | 'branch' | 'heldBranch'>,
): Variables {
  const { repository } = opened;
  return {
    WORKTREE_NAME: worktree.name,
    WORKTREE_BRANCH: branchOf(worktree) ?? '',
    WORKTREE_PATH: worktree.path,
    MAIN_WORKTREE_PATH: mainPath(opened),
    REPO_NAME: isStartedAsLazyWorktree() ? repositoryKey(opened) : repository.name,
    REPO_OWNER: repository.project?.owner ?? '',
    REPO_REPONAME: repository.name,
  };
}

/** All are always set, so that none is inherited from an outer lwt. */
export function sourceVariables(source: Source | undefined): Variables {
  const { type, ticket: { number, key, title, url, body } = {}, template, suggestedName } = source ?? {};
  const values = {
    TYPE: type,
    NUMBER: key ?? number,
    TITLE: title,
    URL: url,
    DESCRIPTION: body,
    TEMPLATE: template,
    SUGGESTED_NAME: suggestedName,
  };
  return Object.fromEntries(
    Object.entries(values).map(([name, value = '']) => [
      `LAZYWORKTREE_${name}`,
      String(value).replaceAll('\0', '').slice(0, 30_000),
    ]),
  );
}
