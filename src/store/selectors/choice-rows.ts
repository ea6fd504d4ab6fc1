import fuzzysort from 'fuzzysort';
import { memoizeByObject, memoizeLast } from '../../base/memoize.ts';
import type { ChecklistSpec, Dialog, PickerItem, PickerSpec, PromptSpec } from '../dialog-specs.ts';
import { listState } from '../lists.ts';
import type { AppState, ListRow } from '../state.ts';

export interface ChoiceRow extends ListRow {
  item: PickerItem;
  /** Which characters of the label the query matched. */
  matched: readonly number[];
}

export type ChoiceDialog = Dialog<PickerSpec | PromptSpec | ChecklistSpec>;

const MOST_MATCHES = 300;
const NO_ROWS: ChoiceRow[] = [];

export function choiceRows(state: AppState, dialog: ChoiceDialog): ChoiceRow[] {
  const { filter } = listState(state, dialog.id);
  if (dialog.kind !== 'prompt')
    return matchesOf(dialog.items)(filter, dialog.kind === 'picker' ? dialog.fromQuery : undefined);
  return state.config?.settings.fuzzy_finder_input && dialog.suggestions?.length
    ? suggestionsOf(dialog.suggestions)(dialog.text)
    : NO_ROWS;
}

const matchesOf = memoizeByObject((items: readonly PickerItem[]) => {
  const rows = items.map(
    (item, index): ChoiceRow => ({ key: String(index), text: item.label, item, matched: [] }),
  );
  return memoizeLast((query: string, fromQuery: PickerSpec['fromQuery']): ChoiceRow[] => {
    if (query.trim() === '') return rows;
    const matches = [...fuzzysort.go(query, rows, { key: 'text', limit: MOST_MATCHES, threshold: 0 })]
      .map((result) => ({ ...result.obj, matched: result.indexes, score: result.score }))
      .sort((a, b) => b.score - a.score || Number(a.key) - Number(b.key));
    const typed = fromQuery?.(query.trim());
    return typed ? [...matches, { key: 'typed', text: typed.label, item: typed, matched: [] }] : matches;
  });
});

/** The first row stands for the text as typed, so that Enter never takes a suggestion by surprise. */
const suggestionsOf = memoizeByObject((suggestions: readonly string[]) => {
  const items = suggestions.map((label) => ({ label, value: label }));
  return memoizeLast((typed: string): ChoiceRow[] => [
    { key: 'typed', text: typed, item: { label: typed, detail: 'as typed', value: typed }, matched: [] },
    ...matchesOf(items)(typed, undefined),
  ]);
});
