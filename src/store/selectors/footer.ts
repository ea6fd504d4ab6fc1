import { keyLabel } from '../../format/key-labels.ts';
import type { Line } from '../../terminal/line.ts';
import { lineWidth, span, wrap } from '../../terminal/line.ts';
import { sanitize } from '../../terminal/sanitize.ts';
import type { Size } from '../../terminal/terminal.ts';
import { textWidth } from '../../terminal/text-width.ts';
import { activeScopes, workingKeys } from '../bindings.ts';
import { activeListId, topDialog } from '../dialogs.ts';
import { listState } from '../lists.ts';
import type { AppState } from '../state.ts';
export interface KeyHint {
  key: string;
  label: string;
}

/** A hint as it is drawn. The mouse goes by the same places. */
export interface PlacedHint extends KeyHint {
  left: number;
  width: number;
}

export interface FooterLayout {
  size: Size;
  /** A question has come up by itself, and ignores keys for a moment. */
  isHoldingKeys: boolean;
  /** The filter or search that is being typed. */
  field: 'filter' | 'search' | undefined;
  /** One that is too long for the footer grows upward. */
  message: Line[];
  hints: PlacedHint[];
}

const MESSAGE_MARKS = { info: '', success: '✓ ', warning: '! ', error: '✗ ' };
const MOST_MESSAGE_LINES = 3;
const GAP = 2;
const MENU_HINTS = [
  { key: 'j/k', label: 'move' },
  { key: 'enter', label: 'choose' },
];

export function footerLayout(state: AppState): FooterLayout {
  const { size, shownMessage, unseenDialogId } = state;
  const scopes = activeScopes(state);
  const { editing } = listState(state, activeListId(state));
  const keys = workingKeys(state);
  const hint = (id: string, label: string): KeyHint[] =>
    [keys.get(id) ?? []].flat().map((key) => ({ key, label }));
  const layout: FooterLayout = {
    size,
    isHoldingKeys: unseenDialogId !== undefined && unseenDialogId === topDialog(state)?.id,
    field: undefined,
    message: [],
    hints: [],
  };
  const [right, width] = [size.columns - 1, size.columns - 2];
  if (layout.isHoldingKeys) return layout;
  if (editing && scopes[0] === editing)
    return { ...layout, field: editing, hints: alignRight(place(offered(state, hint), width >> 1), right) };
  if (shownMessage) {
    const { level, text, details } = shownMessage;
    const more = alignRight(place(hint('settings-messages', 'more'), width), right);
    const line = [span(MESSAGE_MARKS[level] + text, { color: level })];
    if (lineWidth(line) <= width && details === undefined) return { ...layout, message: [line] };
    const lines = wrap(line, (more[0]?.left ?? right) - 2);
    const most = Math.min(MOST_MESSAGE_LINES, Math.max(1, size.rows >> 3));
    return {
      ...layout,
      message: lines.slice(0, most),
      hints: details !== undefined || lines.length > most ? more : [],
    };
  }
  const constant = alignRight(
    place(
      [...hint('app-palette', 'palette'), ...hint('settings-help', 'help'), ...hint('app-quit', 'quit')],
      width,
    ),
    right,
  );
  return {
    ...layout,
    hints: [...place(offered(state, hint), (constant[0]?.left ?? right + GAP) - GAP - 1), ...constant],
  };
}

/** The keys that work here, those of the narrowest scope first. */
function offered(state: AppState, hint: (id: string, label: string) => KeyHint[]): KeyHint[] {
  const scopes = activeScopes(state);
  const bindings = scopes.flatMap((scope) =>
    state.bindings.filter(
      (binding) => binding.scope === scope && binding.hint && !binding.whyDisabled?.(state),
    ),
  );
  const labels = new Map(bindings.map(({ id, hint: label = '' }) => [id, label]));
  const hints = [
    ...(scopes[0] === 'menu' ? MENU_HINTS : []),
    ...[...labels].flatMap(([id, label]) => hint(id, label)),
  ];
  return hints.filter(({ label }, at) => hints.findIndex((other) => other.label === label) === at);
}

/** As many as fit, from the left. */
function place(hints: readonly KeyHint[], room: number): PlacedHint[] {
  const placed: PlacedHint[] = [];
  let left = 1;
  for (const hint of hints) {
    const width = textWidth(`${keyLabel(hint.key)} ${sanitize(hint.label)}`);
    if (left + width - 1 > room) break;
    placed.push({ ...hint, left, width });
    left += width + GAP;
  }
  return placed;
}

function alignRight(hints: readonly PlacedHint[], right: number): PlacedHint[] {
  const { left = 0, width = 0 } = hints.at(-1) ?? {};
  return hints.map((hint) => ({ ...hint, left: hint.left + right - left - width }));
}
