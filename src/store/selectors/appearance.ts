import { defaultDarkTheme, defaultLightTheme } from '../../../themes/built-in.ts';
import type { Theme } from '../../../themes/theme.ts';
import { memoizeLast } from '../../base/memoize.ts';
import { createPainter, type Painter } from '../../terminal/painter.ts';
import type { AppState } from '../store.ts';

/** Undefined, for the terminal's own palette, while its background is unknown. */
export function activeTheme({ hasLightBackground }: AppState): Theme | undefined {
  if (hasLightBackground === undefined) return undefined;
  return hasLightBackground ? defaultLightTheme : defaultDarkTheme;
}

export function activePainter(state: AppState): Painter {
  return painterFor(activeTheme(state), state.colorDepth);
}

const painterFor = memoizeLast(createPainter);
