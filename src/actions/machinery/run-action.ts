import { watchDrafts } from '../../store/drafts.ts';
import { say, sayError } from '../../store/messages.ts';
import { getState } from '../../store/store.ts';
import type { InputEvent } from '../../terminal/input-events.ts';
import type { Action, Tui } from './action.ts';

/** Runs an action, or says why not. Never throws; returns a promise only while the action is still going. */
export function runAction(action: Action, tui: Tui, event?: InputEvent): Promise<unknown> | undefined {
  const { terminal, live, configRequest, finish, show, press } = tui;
  const state = getState();
  const obstacle = action.whyDisabled?.(state);
  if (obstacle) return void say('info', obstacle);
  const forgetDrafts = watchDrafts();
  try {
    const result = action.run({ terminal, live, configRequest, finish, show, press, state, event });
    return result instanceof Promise ? result.then(forgetDrafts, sayError) : undefined;
  } catch (error) {
    return void sayError(error);
  }
}
