import { getState, store } from '../store/store.ts';

/** The longest that later keys wait for an action to finish or to open its dialog. */
const PATIENCE_MS = 1500;

/** The actions under way, so that keys typed ahead wait for the dialog or the result they were meant for. */
export class Foreground {
  /** Each with the number of dialogs that were open when it began. */
  private readonly actions = new Map<Promise<unknown>, number>();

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

  private working(): Promise<unknown>[] {
    if (getState().tasks.some(({ holdsKeys }) => !holdsKeys)) return [];
    return [...this.actions]
      .filter(([, dialogs]) => getState().dialogs.length <= dialogs)
      .map(([action]) => action);
  }
}
