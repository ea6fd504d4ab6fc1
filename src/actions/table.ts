import type { Action } from './action.ts';
import { agentActions } from './agents.ts';
import { appActions } from './app.ts';
import { commandActions } from './commands.ts';
import { commitActions } from './commit.ts';
import { composerActions } from './composer.ts';
import { copyActions } from './copy.ts';
import { createActions } from './create-menu.ts';
import { dialogActions } from './dialogs.ts';
import { diffActions } from './diff.ts';
import { filterActions } from './filter.ts';
import { forgeActions } from './forge.ts';
import { logActions } from './log.ts';
import { mouseActions } from './mouse.ts';
import { navigationActions } from './navigation.ts';
import { noteActions } from './notes.ts';
import { paletteAction } from './palette.ts';
import { paneActions } from './panes.ts';
import { radarActions } from './radar.ts';
import { relocateActions } from './relocate.ts';
import { remoteActions } from './remote.ts';
import { removeActions } from './remove.ts';
import { switchRepositoryAction } from './repositories.ts';
import { stackActions } from './stack.ts';
import { statusActions } from './status.ts';
import { themePickerAction } from './theme-picker.ts';
import { undoActions } from './undo.ts';
import { worktreeActions } from './worktrees.ts';

/** Every built-in action. Keys, the footer, help and the keys page all come from here, in this order. */
export const builtInActions: readonly Action[] = [
  ...worktreeActions,
  ...createActions,
  ...removeActions,
  ...relocateActions,
  ...statusActions,
  ...logActions,
  ...commitActions,
  ...diffActions,
  ...undoActions,
  ...agentActions,
  ...radarActions,
  ...stackActions,
  switchRepositoryAction,
  ...noteActions,
  ...copyActions,
  ...composerActions,
  ...remoteActions,
  ...forgeActions,
  ...commandActions,
  ...filterActions,
  ...paneActions,
  ...navigationActions,
  ...dialogActions,
  paletteAction,
  themePickerAction,
  ...appActions,
  ...mouseActions,
];
