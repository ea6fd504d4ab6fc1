import type { Action } from './action.ts';
import { appActions } from './app.ts';
import { dialogActions } from './dialogs.ts';
import { filterActions } from './filter.ts';
import { mouseActions } from './mouse.ts';
import { navigationActions } from './navigation.ts';
import { paneActions } from './panes.ts';
import { statusActions } from './status.ts';
import { worktreeActions } from './worktrees.ts';

/** Every built-in action. Keys, the footer, help and the keys page all come from here, in this order. */
export const builtInActions: readonly Action[] = [
  ...worktreeActions,
  ...statusActions,
  ...filterActions,
  ...paneActions,
  ...navigationActions,
  ...dialogActions,
  ...appActions,
  ...mouseActions,
];
