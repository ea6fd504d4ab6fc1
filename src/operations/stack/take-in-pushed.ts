import { explainError, LwtError } from '../../base/errors.ts';
import { firstFew } from '../../base/first-few.ts';
import { branchRef, readBranches } from '../../git/branches.ts';
import type { Commit } from '../../git/log.ts';
import { predictPicks, requireClean } from '../../git/predict.ts';
import { readRef } from '../../git/refs.ts';
import { commitsOnceOurs, pushTarget } from '../../git/remotes.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { holderOf } from '../../git/worktrees.ts';
import { letGitWrite } from '../journal/git-step.ts';
import type { OpenEntry } from '../journal/open-entry.ts';
import { pullFetched } from '../remote/pull.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import type { SyncResult } from './plan-restack.ts';
import { skippingIfRefused } from './restack.ts';

/** Brings what others have pushed to each branch into it. Resolves with those for which that was not possible. */
export async function takeInPushed(
  journal: OpenEntry,
  workspace: Workspace,
  queue: readonly string[],
  defaultName: string | undefined,
  ui: Ui,
): Promise<SyncResult[]> {
  const { repository, worktrees } = workspace;
  const branches = await readBranches(repository);
  const skipped: SyncResult[] = [];
  for (const name of queue) {
    const [own, worktree] = [branches.get(branchRef(name)), holderOf(worktrees, name)];
    const upstream = branches.get(own?.upstreamRef ?? '');
    if (
      !upstream?.isRemote ||
      upstream.commit === own?.commit ||
      !worktree?.branch ||
      worktree.isMissing ||
      worktree.operation
    )
      continue;
    // A branch that tracks a shared one of another name has no copy of its own there.
    const target = pushTarget(repository.gitConfig, name, defaultName);
    if (upstream.name !== `${target.remote}/${target.branch}`) continue;
    const { ours, theirs } = await commitsOnceOurs(worktree, name, upstream.commit);
    if (theirs.length === 0 || isDirty(await readStatus(worktree.path))) continue;
    const result = await skippingIfRefused(journal, name, async () => {
      const taking =
        ours.length === 0
          ? pullFetched(journal, workspace, worktree, repository.gitConfig, ui)
          : pickOnTop(journal, worktree, theirs, upstream.name, ui);
      await taking.catch((error: unknown) =>
        Promise.reject(
          explainError(error).code === 'conflict'
            ? new LwtError(
                'refused',
                `the new commits of ${upstream.name} do not go in cleanly; take them in with git first`,
              )
            : error,
        ),
      );
      ui.notice(
        `${name} has taken in ${firstFew(theirs.map(({ subject }) => `"${subject}"`))} from ${upstream.name}.`,
      );
    });
    if (result) skipped.push(result);
  }
  return skipped;
}

/** For a branch that was rewritten here since they built on it. A pull would bring the old commits back. */
async function pickOnTop(
  journal: OpenEntry,
  worktree: Worktree,
  commits: readonly Commit[],
  from: string,
  ui: Ui,
): Promise<void> {
  const ids = commits.map(({ id }) => id).toReversed();
  for (const id of ids)
    if (await readRef(worktree, `${id}^2`))
      throw new LwtError('refused', `${from} has a new merge commit; take it in with git first`);
  const what = `Taking in ${from}`;
  const { trees } = requireClean(await predictPicks(worktree, ids, worktree.head ?? ''), what);
  await letGitWrite(
    journal,
    worktree,
    {
      action: 'cherry-pick',
      what,
      trees,
      targets: ids,
      run: (git) => git(['cherry-pick', '--keep-redundant-commits', ...ids]),
    },
    ui,
  );
}
