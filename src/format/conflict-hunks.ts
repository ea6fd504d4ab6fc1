import { type Line, span } from '../terminal/line.ts';

const CONTEXT_LINES = 2;
const MOST_HUNK_LINES = 2000;

/** The conflicting parts of a merged file, with a little of what surrounds them. */
export function hunkLines(merged: string): Line[] {
  const lines = merged.split(/\r?\n/);
  const shown: Line[] = [];
  let [side, next]: [undefined | 'success' | 'muted' | 'info', number] = [undefined, 0];
  const plain = (at: number): Line => [
    span((lines[at] ?? '').slice(0, 400).replaceAll('\t', '    '), { color: side ?? 'muted' }),
  ];
  for (let at = 0; at < lines.length && shown.length < MOST_HUNK_LINES; at++) {
    const marker = /^(?:<{7,} |\|{7,} |={7,}$|>{7,} )/.exec(lines[at] ?? '')?.[0][0];
    if (!side && marker !== '<') continue;
    if (!side) {
      const from = Math.max(next, at - CONTEXT_LINES);
      if (from > next || next === 0)
        shown.push(...(next ? [[]] : []), [span(`line ${from + 1}`, { color: 'accent' })]);
      for (let before = from; before < at; before++) shown.push(plain(before));
    }
    if (marker && marker !== '>') side = marker === '<' ? 'success' : marker === '|' ? 'muted' : 'info';
    shown.push(marker ? [span(lines[at] ?? '', { color: side, bold: true })] : plain(at));
    if (marker !== '>') continue;
    side = undefined;
    for (
      next = at + 1;
      next <= at + CONTEXT_LINES && next < lines.length && !/^<{7}/.test(lines[next] ?? '');
      next++
    )
      shown.push(plain(next));
  }
  return shown;
}
