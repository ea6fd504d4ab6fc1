import cssColors from 'color-name';
import type { Metadata } from '../storage/metadata.ts';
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

/** Reads `#rrggbb`, `#rgb`, a terminal's or a CSS colour's name, or an index from 0 to 255. */
export function parseColor(written: string): Color | undefined {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  if (/^#[0-9a-f]{6}$/.test(text)) return text as Color;
  if (/^\d{1,3}$/.test(text)) return Number(text) < 256 ? Number(text) : undefined;
  const css = text.replaceAll(' ', '').replace('darkyellow', 'darkgoldenrod');
  return (
    NAMED_COLORS.get(text.replace(/^(light|bright)[-_ ]?/, 'light ').replace('gray', 'grey')) ??
    (Object.hasOwn(cssColors, css)
      ? `#${Buffer.from(cssColors[css as keyof typeof cssColors]).toString('hex')}`
      : undefined)
  );
}

/** Far apart in hue, and readable on a dark background and on a light one. */
const AUTOMATIC_COLORS = [33, 166, 35, 170, 136, 37, 167, 99, 70, 168] as const;

/** The colour that the user chose, or else with `worktree_colors` one that goes by the worktree's index. */
export function worktreeColor(
  { color, index }: Metadata,
  isAutomatic: boolean | undefined,
): Color | undefined {
  if (color) return parseColor(color);
  return isAutomatic && index ? AUTOMATIC_COLORS[(index - 1) % AUTOMATIC_COLORS.length] : undefined;
}
