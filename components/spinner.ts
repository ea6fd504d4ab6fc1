import type { AppState } from '../src/store/store.ts';
import { type Span, span } from '../src/terminal/line.ts';

const FRAMES = '◐◓◑◒';

export function spinner({ tick }: AppState): Span {
  return span(`${FRAMES.charAt(tick % FRAMES.length)} `, { color: 'accent' });
}
