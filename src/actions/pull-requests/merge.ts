import { mergeSummary } from '../../format/pulls.ts';
import type { MergedPull, MergePullOptions } from '../../operations/pull-requests/merge-pull.ts';
import { mergePull } from '../../operations/pull-requests/merge-pull.ts';
import { mergeStack } from '../../operations/pull-requests/merge-stack.ts';
import { forgeOf } from '../../operations/pull-requests/pull-requests.ts';
import { approveRemovalHooks } from '../../operations/remove/remove.ts';
import { loadKnownPulls } from '../../store/live/pull-reader.ts';
import { say } from '../../store/messages.ts';
import type { ActionContext } from '../machinery/action.ts';
import { chosenWorktree } from '../machinery/requirements.ts';
import { ask, runInBackground, runTask } from '../machinery/task.ts';
import { methodChoices } from '../remove/remove.ts';
import { isStacked } from '../stack/stack.ts';

export async function mergeFlow(context: ActionContext): Promise<void> {
  const worktree = chosenWorktree(context.state);
  const { isWholeStack, ...chosen } = await ask<MergePullOptions & { isWholeStack?: boolean }>({
    title: `Merge the pull request of ${worktree.label}?`,
    lines: ['lwt waits for its checks, merges, and removes the worktree. The merge cannot be undone.'],
    choices: [
      // The first is the configured method, for which another may stand in if the repository forbids it.
      ...methodChoices().map(({ value, ...choice }, index) => ({
        ...choice,
        value: index ? { method: value } : {},
      })),
      ...(isStacked(worktree)
        ? [{ label: 'Its whole stack, parents first', key: 'w', value: { isWholeStack: true } }]
        : []),
      { label: 'Do not wait: have the forge merge it', key: 'a', value: { isDeferred: true } },
      { label: 'Merge, and delete the remote branch', key: 'd', value: { deletesRemoteBranch: true } },
    ],
  });
  // Asked now: once the checks have passed, the user may be typing something else.
  const approvedHooks = await runTask(
    context,
    'Checking',
    (workspace, ui) => approveRemovalHooks(workspace, {}, ui),
    { changesNothing: true },
  );
  runInBackground(context, `Merging ${worktree.branch}`, async (workspace, ui) => {
    const [forge, options] = [await forgeOf(workspace, ui.signal), { ...chosen, approvedHooks }];
    const report = (merged: MergedPull): void => say('success', mergeSummary(merged));
    try {
      if (isWholeStack) await mergeStack(workspace, forge, worktree, options, ui, report);
      else report(await mergePull(workspace, forge, worktree, options, ui));
    } finally {
      loadKnownPulls();
    }
  });
}
