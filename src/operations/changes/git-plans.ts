import { LwtError } from '../../base/errors.ts';
import { hasMergeWithChanges } from '../../git/ancestry.ts';
import type { Prediction } from '../../git/predict.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { GitPlan } from '../journal/git-step.ts';

/** A commit, and what to call it on git's command line, from where the name gets into messages and hooks. */
export interface NamedCommit {
  commit: string;
  name: string;
}

/** Whatever the user's config says: no editor can open, the stash list is theirs, and ignored files are work. */
export const MERGE_FLAGS = ['--no-edit', '--no-autostash', '--no-overwrite-ignore'];

/** With `since`, only the commits after it are replayed. */
export function rebasePlan(what: string, { trees }: Prediction, onto: NamedCommit, since?: string): GitPlan {
  return {
    action: 'rebase',
    what,
    trees,
    targets: [onto.commit],
    rebasesSince: since ?? onto.commit,
    run: (git) => git(['rebase', '--no-autostash', ...(since ? ['--onto', onto.name, since] : [onto.name])]),
  };
}

export async function requireRebasable(worktree: Worktree, name: string, bases: string[]): Promise<void> {
  if (await hasMergeWithChanges(worktree, worktree.head ?? 'HEAD', bases))
    throw new LwtError(
      'conflict',
      `${name} has merge commits with changes of their own, which a rebase would lose`,
      {
        hint: 'Merge instead.',
      },
    );
}
