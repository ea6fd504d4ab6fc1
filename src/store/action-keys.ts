import { keyLabel } from '../format/key-labels.ts';
import { getState } from './store.ts';

/** For messages: the action's key as the user has mapped it, or else its title. */
export function keyOf(actionId: string): string {
  const title = getState().bindings.find(({ id }) => id === actionId)?.title ?? actionId;
  return boundKey(actionId) ?? `"${title}" in the palette`;
}

/** As `keyOf`, with a verb: `press u`. */
export function howTo(actionId: string): string {
  return `${boundKey(actionId) ? 'press' : 'choose'} ${keyOf(actionId)}`;
}

export function undoHint(): string {
  return `Undo with ${keyOf('journal-undo')}.`;
}

function boundKey(actionId: string): string | undefined {
  const [first] = getState().bindings.flatMap(({ id, keys }) => (id === actionId ? keys : []));
  return first && keyLabel(first);
}
