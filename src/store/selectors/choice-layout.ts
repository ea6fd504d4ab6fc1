import { memoizeByObject } from '../../base/memoize.ts';
import { type Line, lineWidth, span, wrap } from '../../terminal/line.ts';
import { textWidth } from '../../terminal/text-width.ts';
import type { PickerItem } from '../dialog-specs.ts';
import type { AppState } from '../state.ts';
import { type ChoiceDialog, choiceRows } from './choice-rows.ts';
import { DIALOG_FRAME_WIDTH, dialogWidth } from './dialog-layout.ts';
import { centred, inside, type Rect } from './geometry.ts';

export interface ChoiceLayout {
  rect: Rect;
  /** Below the text field: a prompt's preview or problem. */
  notes: Line[];
  /** Where the rows go. */
  area: Rect;
  labelWidth: number;
}

const PROMPT_WIDTH = 72;
const MOST_SUGGESTIONS = 8;
const MOST_ROWS = 24;

/** Sized for all of its items and pinned by its top edge, so that it holds still while the user types. */
export function choiceLayout(state: AppState, dialog: ChoiceDialog): ChoiceLayout {
  if (dialog.kind === 'prompt') {
    const width = dialogWidth(state.size, PROMPT_WIDTH);
    const { lines = [], problem } = dialog.review?.(dialog.text) ?? {};
    const said = problem ? [...lines, [span(problem, { color: 'error' })]] : lines;
    const notes = said.flatMap((line) => wrap(line, width - DIALOG_FRAME_WIDTH));
    const below = notes.length + Math.min(MOST_SUGGESTIONS, choiceRows(state, dialog).length);
    const { left, top } = centred(state.size, width, 10);
    const rect = { left, top, width, height: Math.min(below ? below + 4 : 3, state.size.rows - 1 - top) };
    return { rect, notes, area: inside(rect, 2 + notes.length), labelWidth: 0 };
  }
  const headLines = dialog.kind === 'picker' ? 2 : 0;
  const { label, rest } = widths(dialog.items);
  const width = dialogWidth(
    state.size,
    Math.min(110, Math.max(label + rest + (headLines ? 1 : 5), textWidth(dialog.title) + 2)),
  );
  const rowCount = Math.max(headLines + 1, Math.min(MOST_ROWS, dialog.items.length + (headLines ? 1 : 0)));
  const rect = centred(state.size, width, rowCount + headLines + 2);
  return {
    rect,
    notes: [],
    area: inside(rect, headLines),
    labelWidth: Math.min(label, Math.round(width * 0.45)),
  };
}

const widths = memoizeByObject((items: readonly PickerItem[]) => {
  const widest = (measure: (item: PickerItem) => number): number =>
    items.reduce((most, item) => Math.max(most, measure(item)), 0);
  return {
    label: widest(({ label, prefix }) => textWidth(label) + lineWidth(prefix ?? [])),
    rest: widest(
      ({ detail = '', whyDisabled, hint = '' }) => textWidth(whyDisabled ?? detail) + textWidth(hint) + 5,
    ),
  };
});
