import { defaultDarkTheme, defaultLightTheme } from '../../../themes/built-in.ts';
import type { Theme } from '../../../themes/theme.ts';
import { memoizeLast } from '../../base/memoize.ts';
import { findTheme } from '../../config/themes.ts';
import { colorCode } from '../../terminal/color-codes.ts';
import type { ColorDepth } from '../../terminal/color-depth.ts';
import { createPainter, type Painter } from '../../terminal/painter.ts';
import type { BaseColors } from '../../terminal/screen.ts';
import type { AppState } from '../state.ts';

const NO_CUSTOM_THEMES = {};

/** Undefined for the terminal's own palette, which is also the choice while its background is unknown. */
export function activeTheme(state: AppState): Theme | undefined {
  const name = chosenThemeName(state);
  if (name) return themeNamed(name, state.config?.settings.custom_themes ?? NO_CUSTOM_THEMES);
  if (state.hasLightBackground === undefined) return undefined;
  return state.hasLightBackground ? defaultLightTheme : defaultDarkTheme;
}

export function activePainter(state: AppState): Painter {
  return painterFor(activeTheme(state), state.colorDepth);
}

export function baseColors(state: AppState): BaseColors {
  return baseColorsFor(
    chosenThemeName(state) ? activeTheme(state) : undefined,
    state.colorDepth,
    state.hasLightBackground,
  );
}

export function usesNerdFont({ config }: AppState): boolean {
  return config?.settings.icon_set === 'nerd-font-v3' && config.settings.show_icons;
}

function chosenThemeName(state: AppState): string {
  return state.themeOverride ?? state.config?.settings.theme ?? '';
}

const themeNamed = memoizeLast(findTheme);
const painterFor = memoizeLast(createPainter);

/** A chosen theme brings its own background unless the terminal is known to have one that suits it. */
const baseColorsFor = memoizeLast(
  (theme: Theme | undefined, depth: ColorDepth, isLight: boolean | undefined): BaseColors => {
    if (!theme || depth === 'none' || depth === '16') return {};
    const background =
      isLight === theme.isLight ? undefined : colorCode(theme.background, 'background', depth);
    return { text: colorCode(theme.colors.text, 'text', depth), background };
  },
);
