import type { Dialog } from '../store/dialog-specs.ts';
import type { AppState } from '../store/state.ts';
import { getState, store } from '../store/store.ts';

/** The longest that later keys wait for an action to finish or to open its dialog. */
const PATIENCE_MS = 1500;

/** The actions under way, so that keys typed ahead wait for the dialog or the result they were meant for. */
export class Foreground {
  /** Each with the dialogs that were open when it began. */
  private readonly actions = new Map<Promise<unknown>, readonly Dialog[]>();

  /** Those that later keys have stopped waiting for. */
  private readonly overdue = new WeakSet<Promise<unknown>>();

  private lastKeyAt = 0;

  noteKey(): void {
    this.lastKeyAt = Date.now();
  }

  /** Whether a dialog that opens in this state follows on the user's last key, so that they are waiting for it. */
  isAboutToAsk(state: AppState): boolean {
    const askers = this.unfinished(state);
    // The question could be an overdue action's, whatever the last key has started since.
    const areAwaited = askers.length > 0 && askers.every((action) => !this.overdue.has(action));
    return areAwaited && Date.now() - this.lastKeyAt < PATIENCE_MS;
  }

  track(action: Promise<unknown>, dialogsAtStart: readonly Dialog[]): void {
    this.actions.set(action, dialogsAtStart);
    void action.then(() => this.actions.delete(action));
  }

  /** Undefined when every action has finished or is waiting for the user. */
  whenReadyForKeys(): Promise<void> | undefined {
    if (this.working().length === 0) return undefined;
    return new Promise((resolve) => {
      const check = (): void => {
        if (this.working().length > 0) return;
        unsubscribe();
        clearTimeout(timer);
        // A field or menu that has just appeared must be drawn before it can take a key.
        setImmediate(resolve);
      };
      const unsubscribe = store.subscribe(check);
      const timer = setTimeout(() => {
        for (const action of this.working()) this.overdue.add(action);
        check();
      }, PATIENCE_MS);
      for (const action of this.working()) void action.then(check);
    });
  }

  /** Whether an action is neither finished nor waiting for the user, however long it has taken. */
  get isBusy(): boolean {
    return this.unfinished(getState()).length > 0;
  }

  private working(): Promise<unknown>[] {
    return this.unfinished(getState()).filter((action) => !this.overdue.has(action));
  }

  private unfinished({ tasks, dialogs: open }: AppState): Promise<unknown>[] {
    if (tasks.some(({ holdsKeys }) => !holdsKeys)) return [];
    // An action may close one dialog and open another, so their number does not tell.
    return [...this.actions]
      .filter(([, before]) => open.every(({ id }) => before.some((dialog) => dialog.id === id)))
      .map(([action]) => action);
  }
}
