import { CLEAN_PEN, type ParsedLine, parseLine, type Run, runsToText, sliceRuns } from './styled-runs.ts';

type Transformer = (line: string, index: number) => string;

/** Half-open bounds; an axis without both is not clipped. */
interface Clip {
  x1?: number;
  x2?: number;
  y1?: number;
  y2?: number;
}

interface Row {
  runs: Run[];
  width: number;
}

const UNCLIPPED: Required<Clip> = { x1: -Infinity, x2: Infinity, y1: -Infinity, y2: Infinity };

/**
 * Stands in for Ink's `output.js`, which builds an object for every cell of every frame. This one
 * keeps each row as runs of text, and cuts them only where a write overlaps or is clipped.
 */
export default class Output {
  readonly width: number;
  readonly height: number;
  private readonly rows: Row[];
  private readonly clips: Required<Clip>[] = [];

  constructor({ width, height }: { width: number; height: number }) {
    this.width = width;
    this.height = height;
    this.rows = Array.from({ length: height }, () => ({ runs: [], width: 0 }));
  }

  clip(inner: Clip): void {
    const outer = this.clips.at(-1) ?? UNCLIPPED;
    this.clips.push({
      x1: Math.max(outer.x1, inner.x1 ?? -Infinity),
      x2: Math.min(outer.x2, inner.x2 ?? Infinity),
      y1: Math.max(outer.y1, inner.y1 ?? -Infinity),
      y2: Math.min(outer.y2, inner.y2 ?? Infinity),
    });
  }

  unclip(): void {
    this.clips.pop();
  }

  write(x: number, y: number, text: string, { transformers }: { transformers: Transformer[] }): void {
    const clip = this.clips.at(-1) ?? UNCLIPPED;
    if (text === '' || clip.x1 >= clip.x2) return;
    let pen = CLEAN_PEN;
    for (const [index, source] of text.split('\n').entries()) {
      let line = parseLine(source, pen);
      pen = line.pen;
      const row = this.rows[y + index];
      if (!row || y + index < clip.y1 || y + index >= clip.y2) continue;
      if (x < clip.x1 || x + line.width > clip.x2)
        line = withRuns(sliceRuns(line.runs, clip.x1 - x, clip.x2 - x));
      const transform = (input: string): string =>
        transformers.reduce((result, step) => step(result, index), input);
      // Every <Text> has a transformer, but most change nothing.
      if (transform(source) !== source) line = parseLine(transform(runsToText(line.runs)));
      place(row, Math.max(x, clip.x1), line);
    }
  }

  get(): { output: string; height: number } {
    return {
      output: this.rows.map(({ runs }) => runsToText(runs).trimEnd()).join('\n'),
      height: this.height,
    };
  }
}

function place(row: Row, x: number, line: ParsedLine): void {
  const end = x + line.width;
  if (line.width === 0 || end <= 0) return;
  if (x > row.width) row.runs.push({ text: ' '.repeat(x - row.width), width: x - row.width, pen: CLEAN_PEN });
  if (x >= row.width) row.runs.push(...line.runs);
  else {
    const visible = sliceRuns(line.runs, -x, Infinity);
    row.runs = [...sliceRuns(row.runs, 0, x), ...visible, ...sliceRuns(row.runs, end, Infinity)];
  }
  row.width = Math.max(row.width, end);
}

function withRuns(runs: Run[]): ParsedLine {
  return { runs, width: runs.reduce((sum, run) => sum + run.width, 0), pen: CLEAN_PEN };
}
