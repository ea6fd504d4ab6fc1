import type { Theme } from './theme.ts';

type Row = [name: string, tone: 'dark' | 'light', syntaxTheme: string, colors: string];

// Colours in order: background, text, muted, accent, selection, dim border, success, warning, error, info.
// Each follows the palette it is named after, darkened or lightened where that would be hard to read.
const ROWS: Row[] = [
  ['dracula', 'dark', 'Dracula', '282a36 f8f8f2 8a96c4 bd93f9 44475a 565c7e 50fa7b ffb86c ff6e6e 8be9fd'],
  [
    'dracula-light',
    'light',
    'Monokai Extended Light',
    'ffffff 1f1f1f 686b80 644ac9 e6e1f9 b5b5c6 14710a a34d14 cb3a2a 036a96',
  ],
  ['narna', 'dark', 'OneHalfDark', '0d1117 e6edf3 8b949e 41adff 1c2f45 3d444d 3fb950 e3b341 f47067 7ce0f3'],
  ['clean-light', 'light', 'GitHub', 'ffffff 24292f 656d76 05788f d9f1f7 b8c0c8 1a7f37 9a6700 cf222e 0969da'],
  [
    'catppuccin-latte',
    'light',
    'Catppuccin Latte',
    'eff1f5 4c4f69 6c6f85 1e66f5 d8dce6 acb0be 358522 a86410 d20f39 137e84',
  ],
  [
    'rose-pine-dawn',
    'light',
    'GitHub',
    'faf4ed 575279 74708e 7d6699 e9e1da c4bfc0 286983 a9690f a8526b 427d88',
  ],
  [
    'one-light',
    'light',
    'OneHalfLight',
    'fafafa 383a42 696c77 3369e0 e2e4ea bcbcc0 3d843c 986801 d13f32 0178ab',
  ],
  [
    'everforest-light',
    'light',
    'gruvbox-light',
    'f3efda 4d5a62 687666 2b7a9e e0dcc3 b9c0ab 647800 9a6c00 cf3835 22805f',
  ],
  [
    'solarized-dark',
    'dark',
    'Solarized (dark)',
    '002b36 eee8d5 839496 3c9be0 0b4150 3b5b64 8fa500 c79a0a f0605d 2aa198',
  ],
  [
    'solarized-light',
    'light',
    'Solarized (light)',
    'fdf6e3 073642 60757c 1f76b4 e9e2cb b4bab0 687800 946f00 d12c29 1e7f78',
  ],
  [
    'gruvbox-dark',
    'dark',
    'gruvbox-dark',
    '282828 ebdbb2 a89984 fabd2f 45403d 665c54 b8bb26 fe8019 fb5d4a 83a598',
  ],
  [
    'gruvbox-light',
    'light',
    'gruvbox-light',
    'fbf1c7 3c3836 7c6f64 af3a03 ebdbb2 bdae93 736e0c 9a6410 9d0006 076678',
  ],
  ['nord', 'dark', 'Nord', '2e3440 e5e9f0 93a0b8 88c0d0 434c5e 56617a a3be8c ebcb8b dd858d 81a1c1'],
  [
    'monokai',
    'dark',
    'Monokai Extended',
    '272822 f8f8f2 a09c87 ae81ff 49483e 5f5c4d a6e22e fd971f ff5590 66d9ef',
  ],
  [
    'catppuccin-mocha',
    'dark',
    'Catppuccin Mocha',
    '1e1e2e cdd6f4 9399b2 b4befe 363a4f 585b70 a6e3a1 f9e2af f38ba8 89dceb',
  ],
  ['modern', 'dark', 'Dracula', '18181b fafafa 8b8b95 9b72f7 2f2f35 4a4a52 10b981 f59e0b f25c5c 06b6d4'],
  ['tokyo-night', 'dark', 'Dracula', '24283b c0caf5 8891bb 7aa2f7 333a54 4a5378 9ece6a e0af68 f7768e 7dcfff'],
  [
    'one-dark',
    'dark',
    'OneHalfDark',
    '282c34 abb2bf 8d95a3 61afef 3e4452 535b6c 98c379 d19a66 e4767e 56b6c2',
  ],
  ['rose-pine', 'dark', 'Dracula', '191724 e0def4 908caa c4a7e7 2e2a45 524f67 9ccfd8 f6c177 eb6f92 4b95b3'],
  ['ayu-mirage', 'dark', 'Dracula', '212733 d9d7ce 8a95a3 ffcc66 333b4a 4b5a6b bae67e ffae57 ff6666 5ccfe6'],
  [
    'everforest-dark',
    'dark',
    'Dracula',
    '2d353b d3c6aa 9da9a0 a7c080 3d484d 56635f a7c080 dbbc7f e67e80 7fbbb3',
  ],
  ['kanagawa', 'dark', 'Dracula', '1f1f28 dcd7ba 92917f 7e9cd8 223249 54546d 76946a c0a36e e0605f 7aa89f'],
];

export const builtInThemes: readonly Theme[] = ROWS.map(([name, tone, syntaxTheme, list]) => {
  const color = (place: number): string => `#${list.split(' ')[place]}`;
  return {
    name,
    isLight: tone === 'light',
    syntaxTheme,
    background: color(0),
    colors: {
      text: color(1),
      muted: color(2),
      accent: color(3),
      border: color(3),
      accentText: color(0),
      accentDim: color(4),
      borderDim: color(5),
      success: color(6),
      warning: color(7),
      error: color(8),
      info: color(9),
    },
  };
});

export const defaultDarkTheme = builtInThemes[0] as Theme;
export const defaultLightTheme = builtInThemes[1] as Theme;
