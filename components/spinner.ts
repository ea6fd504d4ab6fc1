import { type Span, span } from '../src/terminal/line.ts';

const FRAMES = '◐◓◑◒';

export function spinner(tick: number): Span {
  return span(`${FRAMES.charAt(tick % FRAMES.length)} `, { color: 'accent' });
}
