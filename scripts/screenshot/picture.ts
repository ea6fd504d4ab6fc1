import { Resvg } from '@resvg/resvg-js';
import type { IBufferCell, Terminal } from '@xterm/headless';
import { paletteColor } from '../../src/terminal/color-codes.ts';

export interface PictureColors {
  text: string;
  background: string;
}

const CELL = { width: 9, height: 17 };
const MARGIN = 12;

/** A PNG of the terminal's screen. Needs the DejaVu Sans Mono font. */
export function picture(terminal: Terminal, colors: PictureColors, zoom = 1): Buffer {
  const backgrounds: string[] = [];
  const glyphs: string[] = [];
  for (let row = 0; row < terminal.rows; row++) {
    for (let column = 0; column < terminal.cols; column++) {
      const cell = terminal.buffer.active.getLine(row)?.getCell(column);
      if (!cell) continue;
      const [text, background] = cellColors(cell, colors);
      const [x, y] = [MARGIN + column * CELL.width, MARGIN + row * CELL.height];
      if (background !== colors.background) {
        backgrounds.push(
          `<rect x="${x}" y="${y}" width="${CELL.width}" height="${CELL.height}" fill="${background}"/>`,
        );
      }
      const style = `${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isDim() ? ' opacity=".6"' : ''}${cell.isUnderline() ? ' text-decoration="underline"' : ''}`;
      const characters = cell
        .getChars()
        .trim()
        .replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
      if (characters) glyphs.push(`<text x="${x}" y="${y + 13}" fill="${text}"${style}>${characters}</text>`);
    }
  }
  const size = `width="${terminal.cols * CELL.width + 2 * MARGIN}" height="${terminal.rows * CELL.height + 2 * MARGIN}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono" font-size="15">
    <rect ${size} rx="8" fill="${colors.background}"/><g shape-rendering="crispEdges">${backgrounds.join('')}</g>${glyphs.join('')}</svg>`;
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: zoom } }).render().asPng();
}

function cellColors(cell: IBufferCell, colors: PictureColors): [text: string, background: string] {
  const css = (value: number, isRgb: boolean): string =>
    isRgb ? `#${value.toString(16).padStart(6, '0')}` : `rgb(${paletteColor(value).join()})`;
  const text = cell.isFgDefault() ? colors.text : css(cell.getFgColor(), cell.isFgRGB());
  const background = cell.isBgDefault() ? colors.background : css(cell.getBgColor(), cell.isBgRGB());
  return cell.isInverse() ? [background, text] : [text, background];
}
