import type { ReactElement } from 'react';
import type { Rect } from '../src/store/selectors/geometry.ts';
import { fit, gap, type Line, lineWidth, type Style, span, truncate } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';

export interface Scroll {
  /** How many lines stand above the scrolling part. */
  headLines: number;
  offset: number;
  total: number;
}

/** A line that divides a frame from side to side. */
export interface Divider {
  label: Line;
}

interface FrameProps {
  rect: Rect;
  title: Line;
  /** At the right of the top border, and of the bottom one. */
  topNote?: Line;
  bottomNote?: Line;
  isFocused: boolean;
  lines: readonly (Line | Divider)[];
  scroll?: Scroll;
}

/** A rounded box with its title in the border and a scroll thumb on the right. */
export function Frame({
  rect,
  title,
  topNote = [],
  bottomNote = [],
  isFocused,
  lines,
  scroll,
}: FrameProps): ReactElement {
  const style: Style = isFocused ? { color: 'border', bold: true } : { color: 'borderDim' };
  const [side, thumb] = [span('│', style), span('┃', isFocused ? style : { color: 'muted' })];
  const height = rect.height - 2;
  const [thumbStart, thumbEnd] = thumbRange(scroll, height);
  const body = Array.from({ length: height }, (_, index): Line => {
    const line = lines[index] ?? [];
    if ('label' in line) return border('├', line.label, [], '┤', rect.width, style);
    return [side, ...fit(line, rect.width - 2), index >= thumbStart && index < thumbEnd ? thumb : side];
  });
  const top = border('╭', title, topNote, '╮', rect.width, style);
  return (
    <Lines
      left={rect.left}
      top={rect.top}
      lines={[top, ...body, border('╰', [], bottomNote, '╯', rect.width, style)]}
    />
  );
}

function border(start: string, label: Line, note: Line, end: string, width: number, style: Style): Line {
  const padded = (line: Line, room: number): Line =>
    line.length > 0 && room > 4 ? [gap(1), ...truncate(line, room - 2), gap(1)] : [];
  const left = padded(label, width - 4);
  const right = padded(note, width - 5 - lineWidth(left));
  const fill = '─'.repeat(Math.max(0, width - 4 - lineWidth(left) - lineWidth(right)));
  return [span(`${start}─`, style), ...left, span(fill, style), ...right, span(`─${end}`, style)];
}

function thumbRange(scroll: Scroll | undefined, height: number): [number, number] {
  const visible = height - (scroll?.headLines ?? 0);
  if (!scroll || scroll.total <= visible) return [0, 0];
  const length = Math.max(1, Math.round((visible * visible) / scroll.total));
  const start =
    scroll.headLines + Math.round(((visible - length) * scroll.offset) / (scroll.total - visible));
  return [start, start + length];
}
