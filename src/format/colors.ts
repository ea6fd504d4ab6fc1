import type { Color } from '../terminal/line.ts';

const BASIC = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

export const NAMED_COLORS: ReadonlyMap<string, number> = new Map([
  ...BASIC.map((name, index): [string, number] => [name, index]),
  ...BASIC.slice(1, -1).map((name, index): [string, number] => [`light ${name}`, index + 9]),
  ['grey', 244],
  ['orange', 208],
  ['pink', 211],
  ['purple', 135],
]);

/** Reads `#rrggbb`, `#rgb`, a name or an index from 0 to 255. */
export function parseColor(written: string): Color | undefined {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  if (/^#[0-9a-f]{6}$/.test(text)) return text as Color;
  if (/^\d{1,3}$/.test(text)) return Number(text) < 256 ? Number(text) : undefined;
  return NAMED_COLORS.get(text.replace(/^(light|bright)[-_ ]?/, 'light ').replace('gray', 'grey'));
}
