import { type AppState, getState, store } from '../store/store.ts';

/** The longest that later keys wait for an action to finish or to open its dialog. */
const PATIENCE_MS = 1500;

/** The actions under way, so that keys typed ahead wait for the dialog or the result they were meant for. */
export class Foreground {
  /** Each with the number of dialogs that were open when it began. */
  private readonly actions = new Map<Promise<unknown>, number>();

  private lastKeyAt = 0;

  noteKey(): void {
    this.lastKeyAt = Date.now();
  }

  /** Whether a dialog that opens in this state follows on the user's last key, so that they are waiting for it. */
  isAboutToAsk(state: AppState): boolean {
    return Date.now() - this.lastKeyAt < PATIENCE_MS && this.working(state).length > 0;
  }

  track(action: Promise<unknown>, dialogsAtStart: number): void {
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
        for (const action of this.working()) this.actions.delete(action);
        check();
      }, PATIENCE_MS);
      for (const action of this.working()) void action.then(check);
    });
  }

  private working({ tasks, dialogs: open } = getState()): Promise<unknown>[] {
    if (tasks.some(({ holdsKeys }) => !holdsKeys)) return [];
    return [...this.actions].filter(([, dialogs]) => open.length <= dialogs).map(([action]) => action);
  }
}
