import type { ColorRole } from '../../themes/theme.ts';
import { sanitize } from './sanitize.ts';
import { graphemes, sliceCells, textWidth } from './text-width.ts';

/** A theme's colour, an index into the terminal's 256, or `#rrggbb`. */
export type Color = ColorRole | number | `#${string}`;

export interface Style {
  color?: Color;
  background?: Color;
  bold?: boolean;
  underline?: boolean;
  inverse?: boolean;
  /** A web address, for terminals that can make text clickable. */
  link?: string | null;
  /** Part of an added or deleted line, and with `isChangedWord` of what differs within it. */
  change?: 'added' | 'deleted';
  isChangedWord?: boolean;
  /** Part of the selected row. How that looks depends on the colours that the terminal has. */
  selection?: 'focused' | 'unfocused';
}

export interface Span {
  readonly text: string;
  readonly width: number;
  readonly style: Style;
}

export type Line = readonly Span[];

export const MUTED: Style = { color: 'muted' };
export const BOLD: Style = { bold: true };
const PLAIN: Style = {};

/** The only way for text to reach the screen, and so the place where it is made harmless. */
export function span(text: string, style: Style = PLAIN): Span {
  const safe = sanitize(text);
  return { text: safe, width: textWidth(safe), style };
}

export function gap(width: number, style: Style = PLAIN): Span {
  const cells = Math.max(0, width);
  return { text: ' '.repeat(cells), width: cells, style };
}

export function lineWidth(line: Line): number {
  let width = 0;
  for (const part of line) width += part.width;
  return width;
}

export function lineText(line: Line): string {
  return line.map(({ text }) => text).join('');
}

export function restyle(line: Line, style: Style): Line {
  return line.map((part) => ({ ...part, style: { ...part.style, ...style } }));
}

/** Joins the lines that are not empty. */
export function joinLines(lines: readonly Line[], separator: Span): Line {
  return lines
    .filter((line) => line.length > 0)
    .flatMap((line, index) => (index ? [separator, ...line] : line));
}

export function sliceLine(line: Line, from: number, to: number): Line {
  const sliced: Span[] = [];
  let column = 0;
  for (const part of line) {
    const start = Math.max(0, from - column);
    const end = Math.min(part.width, to - column);
    if (end - start === part.width) sliced.push(part);
    else if (end > start)
      sliced.push({ text: sliceCells(part.text, start, end), width: end - start, style: part.style });
    column += part.width;
  }
  return sliced;
}

/** Shortens a line with an ellipsis, giving up its end or, for paths, its start. */
export function truncate(line: Line, width: number, cut: 'end' | 'start' = 'end'): Line {
  const full = lineWidth(line);
  if (full <= width) return line;
  if (width <= 0) return [];
  const kept = cut === 'end' ? sliceLine(line, 0, width - 1) : sliceLine(line, full - width + 1, full);
  return cut === 'end' ? [...kept, span('…', kept.at(-1)?.style)] : [span('…', kept[0]?.style), ...kept];
}

/** Exactly `width` cells. */
export function fit(line: Line, width: number, align: 'left' | 'right' = 'left'): Line {
  const spare = width - lineWidth(line);
  if (spare <= 0) return truncate(line, width);
  return align === 'left' ? [...line, gap(spare)] : [gap(spare), ...line];
}

/** Exactly `width` cells, with `right` at the far end; `left` gives way first. */
export function spread(left: Line, right: Line, width: number): Line {
  const reserved = lineWidth(right);
  if (reserved === 0 || reserved >= width) return fit(left, width);
  return [...fit(left, width - reserved - 1), gap(1), ...right];
}

/** Breaks a line at spaces where it can. Every cell is kept, apart from the spaces broken at. */
export function wrap(line: Line, width: number): Line[] {
  if (width < 2 || lineWidth(line) <= width) return [line];
  // An indented line stays indented.
  const indent = /^ */.exec(lineText(line))?.[0].length ?? 0;
  if (indent > 0 && indent < width / 4)
    return wrap(sliceLine(line, indent, lineWidth(line)), width - indent).map((row) => [gap(indent), ...row]);
  const rows: Line[] = [];
  let start = 0;
  let column = 0;
  let lastSpace = -1;
  for (const grapheme of line.flatMap(({ text }) => [...graphemes(text)])) {
    const cells = textWidth(grapheme);
    if (grapheme === ' ') lastSpace = column;
    while (column + cells - start > width) {
      const breaksAtSpace = lastSpace > start;
      rows.push(sliceLine(line, start, breaksAtSpace ? lastSpace : column));
      start = breaksAtSpace ? lastSpace + 1 : column;
    }
    column += cells;
  }
  return [...rows, sliceLine(line, start, column)];
}
