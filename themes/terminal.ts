import type { ColorRole } from './theme.ts';

/** Indexes into the terminal's own 16 colours, which suit its background; null is its plain text colour. */
export const terminalPalette: Record<ColorRole, number | null> = {
  accent: 5,
  accentText: 15,
  accentDim: null,
  border: 2,
  borderDim: null,
  muted: null,
  text: null,
  success: 2,
  warning: 3,
  error: 1,
  info: 6,
};
