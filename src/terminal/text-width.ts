import stockWidth from 'string-width';

/** Characters that fill one cell each and join with nothing: Latin, punctuation, arrows, boxes, shapes. */
const NARROW_CHARACTERS =
  '\\x20-\\x7e\\xa0-\\xac\\xae-\\u024f\\u2010-\\u2027\\u2030-\\u205e\\u2190-\\u22ff\\u2500-\\u25fc\\u2713\\u2717';

const ALL_NARROW = new RegExp(`^[${NARROW_CHARACTERS}]*$`);
const STYLE_CODES = /\x1b\[[0-9;]*m|\x1b\]8;;[!-~]*\x07/g;
const MOST_CACHED = 2000;

const measured = new Map<string, number>();
let segmenter: Intl.Segmenter | undefined;

export function isAllNarrow(text: string): boolean {
  return ALL_NARROW.test(text);
}

/** The cells that text fills. Equal to `string-width`, which is slow to load and to run. */
export function textWidth(text: string): number {
  const plain = text.includes('\x1b') ? text.replace(STYLE_CODES, '') : text;
  if (isAllNarrow(plain)) return plain.length;
  let width = measured.get(plain);
  if (width === undefined) {
    if (measured.size >= MOST_CACHED) measured.clear();
    width = stockWidth(plain);
    measured.set(plain, width);
  }
  return width;
}

export function* graphemes(text: string): Generator<string> {
  if (isAllNarrow(text)) return yield* text;
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield segment;
}

/** Cells `from` to `to` of unstyled text. A wide character cut by either edge becomes a space. */
export function sliceCells(text: string, from: number, to: number): string {
  if (isAllNarrow(text)) return text.slice(from, to);
  let sliced = '';
  let column = 0;
  for (const grapheme of graphemes(text)) {
    if (column >= to) break;
    const end = column + textWidth(grapheme);
    if (column >= from && end <= to) sliced += grapheme;
    else if (end > from) sliced += ' '.repeat(Math.min(end, to) - Math.max(column, from));
    column = end;
  }
  return sliced;
}
