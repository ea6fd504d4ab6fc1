import { terminalPalette } from '../../themes/terminal.ts';
import type { ColorRole, Theme } from '../../themes/theme.ts';
import { colorCode, hexToRgb, linkCode } from './color-codes.ts';
import type { ColorDepth } from './color-depth.ts';
import type { Color, Line, Style } from './line.ts';

/** Turns a line into text with escape codes. Every span closes what it opens. */
export type Painter = (line: Line) => string;

/** Without a theme, or with too few colours for one, the terminal's own palette is used. */
export function createPainter(theme: Theme | undefined, depth: ColorDepth): Painter {
  const colors = depth === '256' || depth === 'true' ? theme?.colors : undefined;
  const cached = { text: new Map<Color, string>(), background: new Map<Color, string>() };

  function code(color: Color | undefined, layer: 'text' | 'background'): string {
    if (color === undefined || depth === 'none') return '';
    let found = cached[layer].get(color);
    if (found === undefined) {
      const value = isRole(color) ? (colors ?? terminalPalette)[color] : color;
      found = value === null ? '' : colorCode(value, layer, depth);
      cached[layer].set(color, found);
    }
    return found;
  }

  const tints = theme && colors && changeTints(theme, depth);

  /** A change is a background behind the syntax colours, or where the background is not known, a text colour. */
  function resolveChange(style: Style): Style {
    if (!style.change) return style;
    if (tints) return { ...style, background: tints[style.change][style.isChangedWord ? 1 : 0] };
    return { ...style, color: style.change === 'added' ? 'success' : 'error', inverse: style.isChangedWord };
  }

  function resolve(style: Style): Style {
    if (style.selection === 'unfocused') return { ...style, bold: true };
    if (style.selection === undefined) return style;
    if (colors)
      return { ...style, background: 'accentDim', color: style.color === 'muted' ? undefined : style.color };
    // Nothing is known about these colours, so only a pair that every palette keeps apart is safe.
    const { underline, link } = style;
    return depth === 'none'
      ? { inverse: true, underline }
      : { color: 'accentText', background: 4, underline, link };
  }

  function paintSpan(text: string, style: Style): string {
    const color = code(style.color, 'text');
    const background = code(style.background, 'background');
    // Bright black, the usual grey, is the background itself in some palettes; faint text never is.
    const isFaint = !colors && (style.color === 'muted' || style.color === 'borderDim') && depth !== 'none';
    let painted =
      style.link && (depth === '256' || depth === 'true') && /^https?:\/\/[!-~]{1,2000}$/.test(style.link)
        ? `${linkCode(style.link)}${text}${linkCode('')}`
        : text;
    if (color) painted = `\x1b[${color}m${painted}\x1b[39m`;
    if (background) painted = `\x1b[${background}m${painted}\x1b[49m`;
    if (style.bold || isFaint) painted = `\x1b[${style.bold ? 1 : 2}m${painted}\x1b[22m`;
    if (style.underline) painted = `\x1b[4m${painted}\x1b[24m`;
    return style.inverse ? `\x1b[7m${painted}\x1b[27m` : painted;
  }

  return (line) => {
    let painted = '';
    for (const { text, style } of line) if (text) painted += paintSpan(text, resolve(resolveChange(style)));
    return painted;
  };
}

/** For a line, and for its changed words. Of 256 colours, the nearest to a faint tint would be a grey. */
function changeTints(
  { background, colors, isLight }: Theme,
  depth: ColorDepth,
): Record<'added' | 'deleted', [Color, Color]> {
  if (depth === '256')
    return isLight ? { added: [194, 157], deleted: [224, 217] } : { added: [22, 28], deleted: [52, 88] };
  const tint = (color: string, share: number): Color => {
    const mixed = hexToRgb(background).map((level, at) =>
      Math.round(level + ((hexToRgb(color)[at] ?? 0) - level) * share),
    );
    return `#${Buffer.from(mixed).toString('hex')}`;
  };
  const both = (color: string): [Color, Color] => [tint(color, 0.13), tint(color, 0.3)];
  return { added: both(colors.success), deleted: both(colors.error) };
}

function isRole(color: Color): color is ColorRole {
  return typeof color === 'string' && !color.startsWith('#');
}
