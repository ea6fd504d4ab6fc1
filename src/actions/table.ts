import { agentActions } from './agents/agents.ts';
import { checkpointAction } from './agents/checkpoints.ts';
import { commentActions } from './agents/comments.ts';
import { dashboardActions } from './agents/dashboard.ts';
import { steerActions } from './agents/steer.ts';
import { commitActions } from './changes/commit.ts';
import { diffActions } from './changes/diff.ts';
import { lineActions } from './changes/lines.ts';
import { logActions } from './changes/log.ts';
import { reviewActions } from './changes/review.ts';
import { statusActions } from './changes/status.ts';
import { commandActions } from './commands/commands.ts';
import { conflictActions } from './conflicts/conflicts.ts';
import { createActions } from './create/create-menu.ts';
import { hookLogAction, initAction } from './create/init.ts';
import { historyActions } from './history/history.ts';
import { resetAction } from './history/reset.ts';
import { stashAction } from './history/stashes.ts';
import { boardActions } from './issues/board.ts';
import { issueActions } from './issues/issues.ts';
import type { Action } from './machinery/action.ts';
import { forgeActions } from './pull-requests/pull-requests.ts';
import { radarActions } from './radar/radar.ts';
import { releaseAction } from './remote/release.ts';
import { remoteActions } from './remote/remote.ts';
import { removeActions } from './remove/remove.ts';
import { switchRepositoryAction } from './repository/switch-repository.ts';
import { appActions } from './screen/app.ts';
import { composerActions } from './screen/composer.ts';
import { copyActions } from './screen/copy.ts';
import { dialogActions } from './screen/dialogs.ts';
import { filterActions } from './screen/filter.ts';
import { mouseActions } from './screen/mouse.ts';
import { navigationActions } from './screen/navigation.ts';
import { paletteAction } from './screen/palette.ts';
import { paneActions } from './screen/panes.ts';
import { textFieldActions } from './screen/text-field.ts';
import { themePickerAction } from './screen/theme-picker.ts';
import { stackActions } from './stack/stack.ts';
import { undoActions } from './undo/undo.ts';
import { lockAction } from './worktrees/lock.ts';
import { noteActions } from './worktrees/notes.ts';
import { promoteAction } from './worktrees/promote.ts';
import { relocateActions } from './worktrees/relocate.ts';
import { repairAction } from './worktrees/repair.ts';
import { worktreeActions } from './worktrees/worktrees.ts';

/** Every built-in action. Keys, the footer, help and the keys page all come from here, in this order. */
export const builtInActions: readonly Action[] = [
  ...worktreeActions,
  ...createActions,
  ...removeActions,
  ...relocateActions,
  lockAction,
  promoteAction,
  repairAction,
  initAction,
  hookLogAction,
  resetAction,
  ...statusActions,
  ...logActions,
  ...commitActions,
  ...diffActions,
  ...lineActions,
  ...commentActions,
  ...reviewActions,
  ...conflictActions,
  ...historyActions,
  stashAction,
  ...undoActions,
  ...agentActions,
  ...steerActions,
  checkpointAction,
  ...dashboardActions,
  ...radarActions,
  ...stackActions,
  switchRepositoryAction,
  ...noteActions,
  ...copyActions,
  ...composerActions,
  ...remoteActions,
  ...forgeActions,
  releaseAction,
  ...issueActions,
  ...boardActions,
  ...commandActions,
  ...filterActions,
  ...textFieldActions,
  ...paneActions,
  ...navigationActions,
  ...dialogActions,
  paletteAction,
  themePickerAction,
  ...appActions,
  ...mouseActions,
];
