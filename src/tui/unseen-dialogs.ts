import type { Dialog } from '../store/dialog-specs.ts';
import { topDialog } from '../store/dialogs.ts';
import type { AppState } from '../store/state.ts';
import { getState, setState, store } from '../store/store.ts';
import type { InputEvent } from '../terminal/input-events.ts';

/** How long the keyboard must be quiet before a question that nobody was waiting for takes an answer. */
const QUIET_MS = 800;

/** A question that appears by itself may land under keys that were meant for something else. It ignores those. */
export class UnseenDialogs {
  private timer: NodeJS.Timeout | undefined;

  /** `isExpected` says whether a dialog that opens now is the answer to a key. */
  constructor(isExpected: (before: AppState) => boolean) {
    store.subscribe((state, previous) => {
      const dialog = topDialog(state);
      const isNew =
        state.dialogs !== previous.dialogs && !previous.dialogs.some(({ id }) => id === dialog?.id);
      if (dialog && isNew && isQuestion(dialog) && !isExpected(previous)) this.hold(dialog.id);
    });
  }

  /** True when the event is to be dropped. Backing out is always safe. */
  swallows(event: InputEvent): boolean {
    if (event.type === 'key' && ['esc', 'ctrl+c'].includes(event.name)) return false;
    const { unseenDialogId } = getState();
    if (unseenDialogId === undefined || unseenDialogId !== topDialog(getState())?.id) return false;
    this.hold(unseenDialogId);
    return true;
  }

  private hold(unseenDialogId: string): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => setState({ unseenDialogId: undefined }), QUIET_MS);
    if (getState().unseenDialogId !== unseenDialogId) setState({ unseenDialogId });
  }
}

function isQuestion({ kind }: Dialog): boolean {
  return kind === 'menu' || kind === 'checklist';
}
