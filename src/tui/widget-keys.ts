import { topDialog } from '../store/dialogs.ts';
import { fieldValue } from '../store/selectors/field.ts';
import type { AppState } from '../store/state.ts';
import type { InputEvent } from '../terminal/input-events.ts';
import { sanitize } from '../terminal/sanitize.ts';

const LONGEST_PASTE = 4000;
const MENU_KEYS: Record<string, string> = {
  up: 'k',
  down: 'j',
  k: 'k',
  j: 'j',
  'ctrl+p': 'k',
  'ctrl+n': 'j',
  tab: 'j',
  'shift+tab': 'k',
  enter: '\r',
};

/** What to send Ink's text field or menu for an event that no action claimed. */
export function widgetSequences(event: InputEvent, state: AppState): string[] {
  if (fieldValue(state) !== undefined) {
    // Marked as a paste, Ink takes it whole; without line breaks, nothing in it can submit the field.
    if (event.type === 'paste') return [`\x1b[200~${pastedText(event.text)}\x1b[201~`];
    const sequence = event.type === 'key' ? event.text && sanitize(event.text) : undefined;
    return sequence ? [sequence] : [];
  }
  const sequence =
    topDialog(state)?.kind === 'menu' && event.type === 'key' ? MENU_KEYS[event.name] : undefined;
  return sequence ? [sequence] : [];
}

function pastedText(text: string): string {
  return sanitize(
    text
      .slice(0, LONGEST_PASTE)
      .replace(/[\r\n]+$/, '')
      .replace(/[\r\n]+/g, ' '),
  );
}
