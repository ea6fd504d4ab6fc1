export type ColorRole =
  | 'accent'
  | 'accentText'
  | 'accentDim'
  | 'border'
  | 'borderDim'
  | 'muted'
  | 'text'
  | 'success'
  | 'warning'
  | 'error'
  | 'info';

export interface Theme {
  name: string;
  isLight: boolean;
  /** The background that the colours were chosen for. */
  background: string;
  /** `accentText` is text on `accent`; `accentDim` is the selected row's background. */
  colors: Record<ColorRole, string>;
  /** The delta `--syntax-theme` that suits it. */
  syntaxTheme: string;
}
