import { fit, gap, type Line, lineWidth, MUTED, span, truncate } from '../terminal/line.ts';
import { outputWidth, styledText } from './styled-text.ts';

export interface Column<Id extends string = string> {
  id: Id;
  title: string;
  /** When room is short, columns are admitted and widened in this order, lowest first. */
  rank: number;
  /** It may be cut down to this; without it, it is shown whole or not at all. */
  shrinksTo?: number;
  /** It is never narrower, so the table holds still while its cells fill in. */
  atLeast?: number;
  align?: 'right';
}

export type Cells<Id extends string = string> = Record<Id, Line>;

export interface PlacedColumn<Id extends string = string> extends Column<Id> {
  width: number;
}

/** Chooses the columns that fit in `room`, and their widths. One with nothing to show is left out. */
export function placeColumns<Id extends string>(
  columns: readonly Column<Id>[],
  rows: readonly Cells<Id>[],
  room: number,
  spacing: number,
): PlacedColumn<Id>[] {
  const admitted: { column: Column<Id>; width: number; wanted: number }[] = [];
  let spare = room + spacing;
  for (const column of columns.toSorted((a, b) => a.rank - b.rank)) {
    const content = rows.reduce(
      (widest, row) => Math.max(widest, lineWidth(row[column.id])),
      column.atLeast ?? 0,
    );
    const wanted = Math.max(content, column.title.length);
    const least = Math.min(wanted, column.shrinksTo ?? wanted);
    const width = admitted.length === 0 ? Math.min(least, room) : least;
    if (content === 0 || width + spacing > spare) continue;
    admitted.push({ column, width, wanted });
    spare -= width + spacing;
  }
  for (const entry of admitted) {
    const extra = Math.min(spare, entry.wanted - entry.width);
    entry.width += extra;
    spare -= extra;
  }
  return columns.flatMap((column) => {
    const entry = admitted.find((candidate) => candidate.column === column);
    return entry ? { ...column, width: entry.width } : [];
  });
}

export function tableRow<Id extends string>(
  columns: readonly PlacedColumn<Id>[],
  cells: Cells<Id>,
  spacing: number,
): Line {
  return columns.flatMap(({ id, width, align }, index) => {
    const isLast = index === columns.length - 1;
    return isLast && !align
      ? truncate(cells[id], width)
      : [...fit(cells[id], width, align), gap(isLast ? 0 : spacing)];
  });
}

export function tableHeading(columns: readonly PlacedColumn[], spacing: number): Line {
  return tableRow(
    columns,
    Object.fromEntries(columns.map(({ id, title }) => [id, [span(title, MUTED)]])),
    spacing,
  );
}

type TextRows = readonly (readonly string[])[];

/** The heading, then a line for each row. */
export function tableLines(headings: readonly string[], rows: TextRows, room: number): Line[] {
  const cells = rows.map((row) =>
    Object.fromEntries(headings.map((id, index) => [id, [span(row[index] ?? '')]])),
  );
  const columns = placeColumns(
    headings.map((id, rank) => ({ id, title: id, rank, shrinksTo: 24 })),
    cells,
    room,
    2,
  );
  return [tableHeading(columns, 2), ...cells.map((row) => tableRow(columns, row, 2))];
}

/** For stdout. Empty when there are no rows. */
export function plainTable(headings: readonly string[], rows: TextRows): string {
  return rows.length > 0 ? styledText(tableLines(headings, rows, outputWidth())) : '';
}
