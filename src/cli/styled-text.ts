import { placeColumns, tableHeading, tableRow } from '../format/table.ts';
import { detectColorDepth } from '../terminal/color-depth.ts';
import { type Line, lineText, span } from '../terminal/line.ts';
import { createPainter } from '../terminal/painter.ts';

/** Lines for stdout: in the terminal's own colours there, and plain in a pipe or under NO_COLOR. */
export function styledText(lines: readonly Line[]): string {
  const depth = process.stdout.isTTY ? detectColorDepth(process.env) : 'none';
  const paint = depth === 'none' ? lineText : createPainter(undefined, depth);
  return lines.map((line) => paint(line).trimEnd()).join('\n');
}

/** Empty when there are no rows. */
export function plainTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) =>
    Object.fromEntries(headings.map((id, index) => [id, [span(row[index] ?? '')]])),
  );
  const columns = placeColumns(
    headings.map((id, rank) => ({ id, title: id, rank, shrinksTo: 24 })),
    cells,
    outputWidth(),
    2,
  );
  return rows.length > 0
    ? styledText([tableHeading(columns, 2), ...cells.map((row) => tableRow(columns, row, 2))])
    : '';
}

export function outputWidth(): number {
  return process.stdout.isTTY && process.stdout.columns ? process.stdout.columns : Number.POSITIVE_INFINITY;
}
