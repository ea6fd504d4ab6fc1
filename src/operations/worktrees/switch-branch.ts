import { shortRefName } from '../../git/branches.ts';
import type { Worktree } from '../../git/worktrees.ts';
import type { GitPlan } from '../journal/git-step.ts';
import { letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import type { Ui } from '../ui.ts';

/** `head` is a branch's full name, or the commit itself. */
export async function switchTo(
  journal: OpenEntry,
  worktree: Worktree,
  head: string,
  commit: string,
  ui: Ui,
): Promise<void> {
  const target =
    head === commit ? ['--detach', commit] : ['--no-guess', '--ignore-other-worktrees', shortRefName(head)];
  const run: GitPlan['run'] = (git) => git(['switch', '--quiet', '--no-overwrite-ignore', ...target]);
  const plan = {
    action: 'switch',
    what: `Switching ${worktree.label}`,
    trees: [commit],
    switchesTo: head,
    run,
  };
  await letGitWrite(journal, worktree, plan, ui);
}
