import { idOf, shownId } from '../../forge/tracker.ts';
import type { BoardCard } from '../../operations/issues/issues.ts';
import type { Size } from '../../terminal/terminal.ts';
import type { BoardSpec } from '../dialog-specs.ts';
import { matcherFor } from '../lists.ts';
import type { ListRow } from '../state.ts';
import type { Rect } from './geometry.ts';
import { bodyRect } from './geometry.ts';

const NARROWEST_COLUMN = 26;
const DETAIL_HEIGHT = 4;

export interface CardRow extends ListRow {
  card: BoardCard;
}

/** As many columns as fit, the selected one among them, above the selected card's details. */
export function boardLayout(
  size: Size,
  { columns, column }: BoardSpec,
): { rects: Map<number, Rect>; detail: Rect } {
  const body = bodyRect(size);
  const shown = Math.max(1, Math.min(columns.length, Math.floor(body.width / NARROWEST_COLUMN)));
  const first = Math.max(0, Math.min(column - (shown >> 1), columns.length - shown));
  const height = Math.max(2, body.height - DETAIL_HEIGHT);
  const edge = (place: number): number => Math.round((body.width * place) / shown);
  return {
    rects: new Map(
      Array.from({ length: shown }, (_, place) => [
        first + place,
        { left: edge(place), top: body.top, width: edge(place + 1) - edge(place), height },
      ]),
    ),
    detail: { ...body, top: body.top + height, height: body.height - height },
  };
}

export function cardRows({ columns }: BoardSpec, column: number, filter: string): CardRow[] {
  const matches = matcherFor(filter);
  return (columns[column]?.cards ?? [])
    .map((card) => ({ key: idOf(card), text: `${shownId(card)} ${card.title} ${card.assignee ?? ''}`, card }))
    .filter(({ text }) => matches(text));
}
