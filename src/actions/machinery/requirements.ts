import { LwtError } from '../../base/errors.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';

const NO_WORKTREE = 'No worktree is selected';

export function needsWorktree(state: AppState): string | undefined {
  return selectedWorktree(state) ? undefined : NO_WORKTREE;
}

export function needsFolder(state: AppState): string | undefined {
  return selectedWorktree(state)?.isMissing ? "This worktree's folder is missing" : needsWorktree(state);
}

export function needsLinkedWorktree(state: AppState): string | undefined {
  return selectedWorktree(state)?.isMain ? 'Not for the main worktree' : needsWorktree(state);
}

export function needsBranch(state: AppState): string | undefined {
  return needsFolder(state) ?? (selectedWorktree(state)?.branch ? undefined : 'It is not on a branch');
}

export function chosenWorktree(state: AppState): Worktree {
  const worktree = selectedWorktree(state);
  if (!worktree) throw new LwtError('not_found', NO_WORKTREE);
  return worktree;
}

export function needsForge({ config }: AppState): string | undefined {
  if (config?.isOffline) return 'lwt was started with --offline';
  return config?.settings.disable_pr ? 'disable_pr is set' : undefined;
}

export function needsTracker(state: AppState): string | undefined {
  return state.config?.settings.jira_url && !state.config.isOffline ? undefined : needsForge(state);
}
