import type { Theme } from './theme.ts';

export const defaultDarkTheme: Theme = {
  name: 'dracula',
  isLight: false,
  background: '#282a36',
  syntaxTheme: 'Dracula',
  colors: {
    accent: '#bd93f9',
    accentText: '#282a36',
    accentDim: '#44475a',
    border: '#bd93f9',
    borderDim: '#565c7e',
    muted: '#8a96c4',
    text: '#f8f8f2',
    success: '#50fa7b',
    warning: '#ffb86c',
    error: '#ff6e6e',
    info: '#8be9fd',
  },
};

export const defaultLightTheme: Theme = {
  name: 'dracula-light',
  isLight: true,
  background: '#ffffff',
  syntaxTheme: 'Monokai Extended Light',
  colors: {
    accent: '#644ac9',
    accentText: '#ffffff',
    accentDim: '#e6e1f9',
    border: '#644ac9',
    borderDim: '#b5b5c6',
    muted: '#686b80',
    text: '#1f1f1f',
    success: '#14710a',
    warning: '#a34d14',
    error: '#cb3a2a',
    info: '#036a96',
  },
};
