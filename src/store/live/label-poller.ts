import { debug } from '../../base/debug-log.ts';
import { numberWorktrees } from '../../operations/create/numbering.ts';
import { adoptHistory } from '../../operations/lazyworktree/history.ts';
import { takeInSharedNotes } from '../../operations/lazyworktree/shared-notes.ts';
import { readVisits } from '../../storage/visits.ts';
import { currentWorkspace, reloadMetadata } from '../repository.ts';
import { getState, setState } from '../store.ts';

const POLL_MS = 3000;

/** Notes in a synced folder change without a word to git. */
export function pollLabels(signal: AbortSignal): void {
  const read = async (): Promise<void> => {
    const workspace = currentWorkspace();
    const { commonDir } = workspace.repository;
    if (workspace.config.settings.worktree_colors) await numberWorktrees(commonDir, workspace.worktrees);
    if ((await adoptHistory(workspace)) && !signal.aborted) setState({ visits: readVisits(commonDir) });
    if (await takeInSharedNotes(workspace)) reloadMetadata();
  };
  const timer = setInterval(() => {
    const { auto_refresh, worktree_notes_path, worktree_colors } = getState().config?.settings ?? {};
    if (auto_refresh && (worktree_notes_path || worktree_colors)) read().catch(debug);
  }, POLL_MS);
  signal.addEventListener('abort', () => clearInterval(timer));
  read().then(reloadMetadata).catch(debug);
}
