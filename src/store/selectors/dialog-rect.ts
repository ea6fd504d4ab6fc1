import type { Dialog } from '../dialog-specs.ts';
import { listState } from '../lists.ts';
import type { AppState } from '../state.ts';
import { choiceLayout } from './choice-layout.ts';
import { commitFilesLayout } from './commit-files.ts';
import { composerRect, menuLayout, taskRect, viewerLayout } from './dialog-layout.ts';
import type { Rect } from './geometry.ts';
import { bodyRect } from './geometry.ts';
/** What a dialog covers. */
export function dialogRect(state: AppState, dialog: Dialog): Rect {
  switch (dialog.kind) {
    case 'menu':
      return menuLayout(dialog, state.size).rect;
    case 'viewer':
      return viewerLayout(dialog, state.size, listState(state, dialog.id).filter).rect;
    case 'picker':
    case 'prompt':
    case 'checklist':
      return choiceLayout(state, dialog).rect;
    case 'commit':
      return commitFilesLayout(state, dialog).rect;
    case 'composer':
      return composerRect(state.size);
    case 'task':
      return taskRect(state.size);
    case 'diff':
    case 'conflict':
    case 'radar':
    case 'board':
    case 'dashboard':
      return bodyRect(state.size);
  }
}
