import { builtInThemes, defaultDarkTheme } from '../../themes/built-in.ts';
import type { ColorRole, Theme } from '../../themes/theme.ts';

export const THEME_FIELDS = {
  accent: 'accent',
  accent_fg: 'accentText',
  accent_dim: 'accentDim',
  border: 'border',
  border_dim: 'borderDim',
  muted_fg: 'muted',
  text_fg: 'text',
  success_fg: 'success',
  warn_fg: 'warning',
  error_fg: 'error',
  cyan: 'info',
} as const satisfies Record<string, ColorRole>;

/** The theme made of the terminal's own 16 colours. */
const TERMINAL_THEME = 'terminal';

type CustomThemes = Record<string, { [Field in keyof typeof THEME_FIELDS | 'base']?: string | undefined }>;

export function themeNames(custom: CustomThemes): string[] {
  return [...new Set([...builtInThemes.map(({ name }) => name), ...Object.keys(custom), TERMINAL_THEME])];
}

/** A custom theme may build on another, or take a built-in one's name and build on that. */
export function findTheme(wanted: string, custom: CustomThemes): Theme | undefined {
  const name = Object.keys(custom).find((key) => key.toLowerCase() === wanted.toLowerCase());
  const { [name ?? '']: own, ...others } = custom;
  if (name === undefined || !own) return builtInThemes.find((theme) => theme.name === wanted.toLowerCase());
  const base = findTheme(own.base ?? name, others) ?? (own.base ? undefined : defaultDarkTheme);
  if (!base) return undefined;
  const colors = { ...base.colors };
  for (const [field, role] of Object.entries(THEME_FIELDS))
    colors[role] = own[field as keyof typeof THEME_FIELDS] ?? colors[role];
  return { ...base, name, colors };
}
