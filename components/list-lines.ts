import type { ListView } from '../src/store/selectors/list-view.ts';
import type { ListState } from '../src/store/state.ts';
import {
  fit,
  gap,
  joinLines,
  type Line,
  MUTED,
  restyle,
  type Span,
  span,
  wrap,
} from '../src/terminal/line.ts';

export const MATCH_STYLE = { underline: true, bold: true, color: 'warning' } as const;

/** Draws only the rows that are in view, and marks the selected one. */
export function visibleLines(
  view: Omit<ListView, 'rows'> & { rows: readonly unknown[] },
  isFocused: boolean,
  draw: (index: number, width: number) => Line,
): Line[] {
  const { area, offset, rows } = view;
  return Array.from({ length: Math.max(0, Math.min(area.height, rows.length - offset)) }, (_, place) => {
    const line = fit(draw(offset + place, area.width - 2), area.width - 2);
    if (!view.hasCursor || offset + place !== view.index) return [gap(1), ...line];
    const cursor = span('›', isFocused ? { color: 'accent', bold: true } : MUTED);
    return restyle([cursor, ...line, gap(1)], { selection: isFocused ? 'focused' : 'unfocused' });
  });
}

/** Underlines the words of the list's search or filter wherever they occur. */
export function highlight(line: Line, { search, filter }: Pick<ListState, 'search' | 'filter'>): Line {
  const words = (search || filter).split(' ').filter(Boolean);
  if (words.length === 0) return line;
  const pattern = new RegExp(
    `(${words.map((word) => word.replace(/[^\p{L}\p{N}]/gu, escapeCharacter)).join('|')})`,
    'iu',
  );
  return line.flatMap(({ text, style }): Span[] =>
    text.split(pattern).map((piece, index) => span(piece, index % 2 ? { ...style, ...MATCH_STYLE } : style)),
  );
}

/** The filter and search in force, for a frame's border. */
export function queryNote({ filter, search, editing }: ListState): Line {
  if (editing || !(filter || search)) return [];
  const query = (label: string, text: string): Line =>
    text ? [span(label, MUTED), span(text, { color: 'warning' })] : [];
  return joinLines([query('filter ', filter), query('/', search), [span('[esc] clear', MUTED)]], gap(1));
}

export function positionNote({ index, rows }: ListView, hasMore = false): Line {
  return rows.length > 0 ? [span(`${index + 1} of ${rows.length}${hasMore ? '+' : ''}`, MUTED)] : [];
}

/** What an empty list says in place of rows. */
export function noticeLines(text: string, width: number, style = MUTED): Line[] {
  return wrap([span(text, style)], width - 2).map((line) => [gap(1), ...line]);
}

function escapeCharacter(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}
