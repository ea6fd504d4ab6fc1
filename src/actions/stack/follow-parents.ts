import { syncLine } from '../../format/outcomes.ts';
import { branchRef } from '../../git/branches.ts';
import { readReflog, UNDO_MESSAGE } from '../../git/reflog.ts';
import { letChildrenFollow } from '../../operations/stack/sync.ts';
import { say } from '../../store/messages.ts';
import type { AppState } from '../../store/state.ts';
import type { Tui } from '../machinery/action.ts';
import { runInBackground } from '../machinery/task.ts';

/** By a worktree's folder, the commit that its children were last brought to, or that it had when it was first seen. */
const followed = new Map<string, string | null>();

/** With `auto_sync_children`, syncs what is stacked on a branch that has been given a commit, by whoever. */
export function followParents(tui: Tui, { worktrees, facts, config, tasks }: AppState): void {
  if (!config?.settings.auto_sync_children || tasks.length > 0) return;
  for (const { path, head } of worktrees) if (!followed.has(path)) followed.set(path, head);
  const parent = worktrees.find(
    ({ id, path, head, operation }) =>
      !operation && facts.get(id)?.hasChildToSync && followed.get(path) !== head,
  );
  if (!parent) return;
  followed.set(parent.path, parent.head);
  runInBackground(tui, `Syncing the children of ${parent.label}`, async (workspace, ui) => {
    // Following an undo would put a new operation in front of the next one.
    if ((await readReflog(parent, branchRef(parent.branch ?? ''), 1))[0]?.message === UNDO_MESSAGE) return;
    const results = await letChildrenFollow(workspace, parent, ui);
    if (results.length > 0)
      say(
        results.some(({ outcome }) => outcome === 'skipped') ? 'warning' : 'success',
        results.map(syncLine).join('; '),
      );
  });
}
