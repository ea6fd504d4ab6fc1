import type { ColorDepth } from './color-depth.ts';

export type Rgb = readonly [number, number, number];

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
/** xterm's defaults; other terminals differ, but not enough to change which one is nearest. */
const BASIC_COLORS = [
  '#000000',
  '#cd0000',
  '#00cd00',
  '#cdcd00',
  '#0000ee',
  '#cd00cd',
  '#00cdcd',
  '#e5e5e5',
  '#7f7f7f',
  '#ff0000',
  '#00ff00',
  '#ffff00',
  '#5c5cff',
  '#ff00ff',
  '#00ffff',
  '#ffffff',
].map(hexToRgb);

/** The SGR parameters for a palette index or `#rrggbb`, as near as the terminal can show it. */
export function colorCode(color: number | string, layer: 'text' | 'background', depth: ColorDepth): string {
  const base = layer === 'text' ? 30 : 40;
  const rgb = typeof color === 'number' ? paletteColor(color) : hexToRgb(color);
  if (typeof color === 'string' && depth === 'true') return `${base + 8};2;${rgb.join(';')}`;
  const [first, end] = depth === '16' ? [0, 16] : [16, 256];
  const index = typeof color === 'number' && color < end ? color : nearestIndex(rgb, first, end);
  if (index >= 16) return `${base + 8};5;${index}`;
  return String(index < 8 ? base + index : base + 52 + index);
}

export function hexToRgb(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function paletteColor(index: number): Rgb {
  if (index >= 232) return [index * 10 - 2312, index * 10 - 2312, index * 10 - 2312];
  const level = (place: number): number => CUBE_LEVELS[Math.floor((index - 16) / place) % 6] ?? 0;
  return BASIC_COLORS[index] ?? [level(36), level(6), level(1)];
}

export function isLightColor([red, green, blue]: Rgb): boolean {
  return 0.299 * red + 0.587 * green + 0.114 * blue > 128;
}

function nearestIndex(wanted: Rgb, first: number, end: number): number {
  let best = { index: first, distance: Number.POSITIVE_INFINITY };
  for (let index = first; index < end; index++) {
    const [red, green, blue] = paletteColor(index);
    const distance = (red - wanted[0]) ** 2 + (green - wanted[1]) ** 2 + (blue - wanted[2]) ** 2;
    if (distance < best.distance) best = { index, distance };
  }
  return best.index;
}

/** Starts a link to `url`, or with an empty one ends it. */
export function linkCode(url: string): string {
  return `\x1b]8;;${url}\x07`;
}
