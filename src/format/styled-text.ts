import { detectColorDepth } from '../terminal/color-depth.ts';
import { type Line, lineText } from '../terminal/line.ts';
import { createPainter } from '../terminal/painter.ts';

/** Lines for stdout: in the terminal's own colours there, and plain in a pipe or under NO_COLOR. */
export function styledText(lines: readonly Line[]): string {
  const depth = process.stdout.isTTY ? detectColorDepth(process.env) : 'none';
  const paint = depth === 'none' ? lineText : createPainter(undefined, depth);
  return lines.map((line) => paint(line).trimEnd()).join('\n');
}

export function outputWidth(): number {
  return process.stdout.isTTY && process.stdout.columns ? process.stdout.columns : Number.POSITIVE_INFINITY;
}
