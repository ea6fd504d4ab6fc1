import { linkCode } from '../color-codes.ts';
import { sliceCells, textWidth } from '../text-width.ts';

/** For each attribute, by the code that ends it, the code that is in force. */
type Pen = ReadonlyMap<number, string>;

/** A stretch of text in one style. */
export interface Run {
  text: string;
  width: number;
  pen: Pen;
}

export interface ParsedLine {
  runs: Run[];
  width: number;
  /** The style that carries over to the next line. */
  pen: Pen;
}

export const CLEAN_PEN: Pen = new Map();

const ESCAPE = /\x1b\[([0-9;]*)m|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const INTENSITY_END = 22;
/** Not a style code: a pen holds a link's address under it. */
const LINK = -1;
const MOST_CACHED = 1000;

// Pens are shared, so equal styles are the same object and each change of style is worked out once.
const pens = new Map<string, Pen>([['', CLEAN_PEN]]);
const penAfterCode = new Map<Pen, Map<string, Pen>>();
const codesBetween = new Map<Pen, Map<Pen, string>>();
const parsedLines = new Map<string, ParsedLine>();

export function parseLine(line: string, pen: Pen = CLEAN_PEN): ParsedLine {
  if (pen !== CLEAN_PEN) return splitIntoRuns(line, pen);
  if (parsedLines.size >= MOST_CACHED) parsedLines.clear();
  return remember(parsedLines, line, () => splitIntoRuns(line, pen));
}

export function sliceRuns(runs: readonly Run[], from: number, to: number): Run[] {
  const sliced: Run[] = [];
  let column = 0;
  for (const run of runs) {
    const start = Math.max(0, from - column);
    const end = Math.min(run.width, to - column);
    if (end - start === run.width) sliced.push(run);
    else if (end > start)
      sliced.push({ text: sliceCells(run.text, start, end), width: end - start, pen: run.pen });
    column += run.width;
  }
  return sliced;
}

export function runsToText(runs: readonly Run[]): string {
  let text = '';
  let pen = CLEAN_PEN;
  for (const run of runs) {
    text += changeOfPen(pen, run.pen) + run.text;
    pen = run.pen;
  }
  return text + changeOfPen(pen, CLEAN_PEN);
}

function splitIntoRuns(line: string, startingPen: Pen): ParsedLine {
  const parsed: ParsedLine = { runs: [], width: 0, pen: startingPen };
  const addText = (text: string): void => {
    const width = textWidth(text);
    if (width > 0) parsed.runs.push({ text, width, pen: parsed.pen });
    parsed.width += width;
  };
  let position = 0;
  for (const match of line.matchAll(ESCAPE)) {
    if (match.index > position) addText(line.slice(position, match.index));
    position = match.index + match[0].length;
    const [, parameters] = match;
    const { pen } = parsed;
    const link = /^\x1b\]8;[^;]*;([!-~]*)/.exec(match[0])?.[1];
    if (link !== undefined) parsed.pen = withLink(pen, link);
    if (parameters === undefined) continue;
    const known = remember(penAfterCode, pen, () => new Map<string, Pen>());
    parsed.pen = remember(known, parameters, () => applyCodes(pen, parameters));
  }
  addText(line.slice(position));
  return parsed;
}

function applyCodes(pen: Pen, parameters: string): Pen {
  const next = new Map(pen);
  for (const code of (parameters || '0').match(/[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+/g) ?? []) {
    const number = Number.parseInt(code, 10);
    const end = endCodeOf(number);
    if (number === 0) next.clear();
    else if (number === end) next.delete(end);
    // Bold and faint share one end code, and both can be in force.
    else if (end === INTENSITY_END && next.has(end) && next.get(end) !== code) next.set(end, '1;2');
    else next.set(end, code);
  }
  return shared(next);
}

function withLink(pen: Pen, url: string): Pen {
  const others = [...pen].filter(([end]) => end !== LINK);
  return shared(new Map(url ? [...others, [LINK, url]] : others));
}

function shared(pen: Pen): Pen {
  return remember(pens, [...pen.values()].sort().join(' '), () => pen);
}

function endCodeOf(code: number): number {
  if ((code >= 30 && code <= 39) || (code >= 90 && code <= 97)) return 39;
  if ((code >= 40 && code <= 49) || (code >= 100 && code <= 107)) return 49;
  if (code === 1 || code === 2) return INTENSITY_END;
  return code < 10 ? code + 20 : code;
}

function changeOfPen(from: Pen, to: Pen): string {
  if (from === to) return '';
  return remember(
    remember(codesBetween, from, () => new Map<Pen, string>()),
    to,
    () => {
      const ends = [...from.keys()].filter(
        (end) => !to.has(end) || (end === INTENSITY_END && to.get(end) !== from.get(end)),
      );
      const starts = [...to]
        .filter(([end, code]) => end !== LINK && from.get(end) !== code)
        .map(([, code]) => code);
      const link = from.get(LINK) === to.get(LINK) ? '' : linkCode(to.get(LINK) ?? '');
      return (
        link + [...ends.filter((end) => end !== LINK), ...starts].map((code) => `\x1b[${code}m`).join('')
      );
    },
  );
}

function remember<Key, Value>(cache: Map<Key, Value>, key: Key, compute: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = compute();
    cache.set(key, value);
  }
  return value;
}
