import type { Size } from '../../terminal/terminal.ts';

export interface Rect {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const SMALLEST_SIZE: Size = { columns: 20, rows: 6 };

/** All but the header and the footer. */
export function bodyRect({ columns, rows }: Size): Rect {
  return { left: 0, top: 1, width: columns, height: Math.max(0, rows - 2) };
}

/** The inside of a bordered box, below `headLines` lines that do not scroll. */
export function inside({ left, top, width, height }: Rect, headLines = 0): Rect {
  return {
    left: left + 1,
    top: top + 1 + headLines,
    width: width - 2,
    height: Math.max(0, height - 2 - headLines),
  };
}

export function centred(size: Size, width: number, height: number): Rect {
  const body = bodyRect(size);
  const fitted = { width: Math.min(width, body.width), height: Math.min(height, body.height) };
  return {
    ...fitted,
    left: (body.width - fitted.width) >> 1,
    top: body.top + ((body.height - fitted.height) >> 1),
  };
}

export function contains(rect: Rect, column: number, row: number): boolean {
  return (
    column >= rect.left && column < rect.left + rect.width && row >= rect.top && row < rect.top + rect.height
  );
}
